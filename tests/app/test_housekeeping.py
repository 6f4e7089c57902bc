from contextlib import closing
from datetime import timedelta
from types import SimpleNamespace

import pytest

from app.housekeeping import Housekeeper
from app.settings import Settings
from app.store import queue, retention
from tests.support.lines import QUICK
from tests.support.servers import until


def published_by_a_housekeeper(database, **settings):
    published = []
    broker = SimpleNamespace(publish=published.append, backlog=lambda: len(published))
    with closing(Housekeeper(database, broker, Settings(**settings))) as housekeeper:
        housekeeper.start()
        return until(lambda: published)


@pytest.mark.parametrize(("module", "chore"), [(queue, "recover_expired"), (retention, "delete_old_jobs")])
def test_a_failing_chore_does_not_stop_the_others(database, client_with, monkeypatch, module, chore):
    monkeypatch.setattr(module, chore, lambda *_: 1 / 0)
    job_id = client_with().post("/v1/jobs", json=QUICK).json()["id"]
    assert published_by_a_housekeeper(database, retention_days=1) == [job_id]


@pytest.mark.parametrize("long", [999_999, "inf"])
def test_a_very_long_retention_means_for_ever(database, long):
    assert retention.delete_old_jobs(database, timedelta(days=Settings(retention_days=long).retention_days)) == 0
