from urllib.parse import quote

import pytest
import redis
from hypothesis import given
from hypothesis import strategies as st

from app.settings import Settings
from app.store import Database


@given(password=st.text("Pl@nt:/?#&= $'\"\\[]ż2", min_size=1), query=st.sampled_from(["", "?application_name=a@b"]))
def test_any_password_is_read_whole_whether_escaped_or_not(password, query):
    for written in (password, quote(password, safe="")):
        url = Database(f"postgresql://me:{written}@db.invalid:5433/plant{query}").engine.url
        assert (url.password, url.host, url.port, url.database) == (password, "db.invalid", 5433, "plant")
        broker = redis.connection.parse_url(Settings(broker_url=f"redis://:{written}@db.invalid:6380/2").broker_url)
        assert (broker["password"], broker["host"], broker["port"], broker["db"]) == (password, "db.invalid", 6380, 2)


@pytest.mark.parametrize(
    ("written", "user", "password"),
    [
        ("me:p@ss?x=1@db.invalid:1", "me", "p@ss?x=1"),
        ("me:a?b=c@db.invalid", "me", "a?b=c"),
        ("me@server:Pl@nt2026@db.invalid:1/plant", "me@server", "Pl@nt2026"),
    ],
)
def test_a_url_without_a_database_or_with_an_at_in_the_user_is_read_too(written, user, password):
    url = Database(f"postgresql://{written}").engine.url
    assert (url.username, url.password, url.host) == (user, password, "db.invalid")


@pytest.mark.parametrize("name", ["Line%20A", "what?", "a#b c", "Łódź 100%"])
def test_data_lies_in_the_folder_that_was_named(name, tmp_path):
    database = Database(Settings(data_dir=tmp_path / name).database)
    database.migrate()
    database.close()
    assert list(tmp_path.rglob("*.db")) == [tmp_path / name / "linebalance.db"]


@pytest.mark.parametrize(("name", "legacy_path"), [("Line%20A", "Line A/linebalance.db"), ("what?", "what")])
def test_data_that_the_first_release_put_elsewhere_is_still_found(name, legacy_path, tmp_path):
    (tmp_path / legacy_path).parent.mkdir(exist_ok=True)
    (tmp_path / legacy_path).touch()
    assert Settings(data_dir=tmp_path / name).database_file == tmp_path / legacy_path
