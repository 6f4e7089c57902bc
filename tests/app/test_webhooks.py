import threading
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime, timedelta

import pytest
from pydantic import ValidationError
from sqlalchemy import update
from standardwebhooks.webhooks import Webhook

from app.api.schemas import JobEnded, StudyEnded
from app.settings import Settings
from app.store import deliveries, tables
from app.webhooks.courier import Courier, post
from tests.support.api import client_of
from tests.support.lines import QUICK
from tests.support.plant import running
from tests.support.receivers import SECRET, receiver
from tests.support.servers import until


def allowing(*receivers):
    return {"webhook_origins": ",".join(one.url for one in receivers), "webhook_secret": SECRET}


@contextmanager
def sending(database, *receivers):
    with closing(Courier(database, Settings(**allowing(*receivers)))) as courier:
        courier.start()
        yield client_of(database, **allowing(*receivers))


def stopped_job(client, url):
    job = client.post("/v1/jobs", json=QUICK | {"callback_url": url}).json()
    assert job["callback"]["status"] == "waiting"
    client.post(f"/v1/jobs/{job['id']}/stop")
    return lambda: client.get(f"/v1/jobs/{job['id']}").json()["callback"]


def turn_back(database, **moments):
    with database.write() as connection:
        earlier = {name: datetime.now(UTC) - age for name, age in moments.items()}
        connection.execute(update(tables.deliveries).values(**earlier))


def test_a_job_and_a_study_each_announce_their_end(tmp_path):
    with receiver() as mes, running("sqlite", tmp_path, **allowing(mes)) as plant:
        body = QUICK | {"callback_url": f"{mes.url}/hook?token=1"}
        job = plant.submit(body)
        study = plant.client.post("/v1/studies", json=body | {"variants": [{}, {"stations": 2}]}).json()["id"]
        until(lambda: plant.client.get(f"/v1/studies/{study}").json()["callback"]["status"] == "delivered")
        plant.when(job, lambda job: job["callback"]["status"] == "delivered")
        of_job, of_study = sorted((event for _, event, _ in mes.calls), key=lambda event: event["type"])
        assert (JobEnded(**of_job).data.id, of_job["data"]["result"]["value"]) == (job, 86)
        assert (StudyEnded(**of_study).data.id, of_study["data"]["job_counts"]["completed"]) == (study, 2)


def test_a_delivery_is_tried_again_under_one_id_with_growing_pauses(database):
    statuses = [500, 307, 204]
    with receiver(lambda _: statuses.pop(0)) as mes, sending(database, mes) as client:
        state = stopped_job(client, mes.url)
        for attempts, (error, pause) in enumerate([("the reply was 500", 5), ("the reply was 307", 10)], start=1):
            now = until(lambda attempts=attempts: (now := state())["attempts"] == attempts and now)
            left = (datetime.fromisoformat(now["next_attempt_at"]) - datetime.now(UTC)).total_seconds()
            assert (now["status"], now["last_error"], pause / 2 * (attempts - 1) < left <= 1.1 * pause) == (
                "pending",
                error,
                True,
            )
            turn_back(database, due_at=timedelta())
        until(lambda: state()["status"] == "delivered")
        assert (len(mes.calls), len({message for message, _, _ in mes.calls})) == (3, 1)
        assert 'webhook_attempts_total{outcome="retried"} 2' in client.get("/metrics").text


def test_it_is_given_up_after_a_day(database):
    with receiver(lambda _: 503) as mes, sending(database, mes) as client:
        state = stopped_job(client, mes.url)
        until(lambda: state()["attempts"])
        turn_back(database, due_at=timedelta(), created_at=deliveries.PATIENCE)
        until(lambda: state()["status"] == "failed")
        assert 'webhook_attempts_total{outcome="failed"} 1' in client.get("/metrics").text


def test_it_outlives_its_job_and_a_sender_that_died(database):
    with receiver() as mes:
        client = client_of(database, **allowing(mes))
        stopped_job(client, mes.url)
        client.delete(f"/v1/jobs/{client.get('/v1/jobs').json()['items'][0]['id']}")
        assert len(deliveries.take_due(database, mes.url, 5, hold=timedelta())) == 1
        with sending(database, mes):
            assert until(lambda: mes.calls)[0][1]["data"]["status"] == "stopped"


def test_nothing_goes_to_an_origin_that_was_taken_off_the_list(database):
    with receiver() as old, receiver() as new, sending(database, new) as client:
        stranded = stopped_job(client_of(database, **allowing(old)), old.url)
        state = stopped_job(client, new.url)
        until(lambda: state()["status"] == "delivered")
        turn_back(database, created_at=deliveries.PATIENCE)
        deliveries.give_up_foreign(database, [new.url])
        assert (old.calls, stranded()["status"]) == ([], "failed")


def test_a_slow_receiver_delays_no_other(database):
    gate = threading.Event()
    with receiver(lambda _: gate.wait() and 200) as slow, receiver() as quick, sending(database, slow, quick) as client:
        held = [stopped_job(client, slow.url) for _ in range(20)]
        state = stopped_job(client, quick.url)
        until(lambda: state()["status"] == "delivered")
        assert {state()["attempts"] for state in held} == {0}
        gate.set()


def test_a_reply_that_trickles_is_cut_off():
    def trickle(handler):
        with suppress(OSError):
            while True:
                handler.wfile.write(b"H")
                threading.Event().wait(0.02)

    now = datetime.now(UTC)
    headers = {"webhook-id": "1", "webhook-timestamp": str(int(now.timestamp()))}
    with receiver(lambda handler: trickle(handler) or 200) as mes:
        signed = headers | {"webhook-signature": Webhook(SECRET).sign("1", now, "{}")}
        assert post(mes.url, b"{}", signed, seconds=0.3).startswith("no reply")


def test_only_a_listed_origin_is_accepted(database):
    with receiver() as listed, receiver() as other:
        client, mine, theirs = client_of(database, **allowing(listed)), listed.url[7:], other.url[7:]
        urls = [other.url, f"https://{mine}", f"ftp://{mine}", f"http://{mine}@{theirs}", f"http://{theirs}\\@{mine}"]
        urls += [f"http://{theirs}#{mine}", f"http://{mine}/a b", f"http://{mine}/\r\nHost: x", mine, f"http://{mine}x"]
        for url in urls:
            (error,) = client.post("/v1/jobs", json=QUICK | {"callback_url": url}).json()["errors"]
            assert error["pointer"] == "/callback_url"
        assert client_of(database).post("/v1/jobs", json=QUICK | {"callback_url": listed.url}).status_code == 422
        assert client.post("/v1/jobs", json=QUICK | {"callback_url": f"HTTP://{mine}/ok"}).status_code == 202
        with pytest.raises(ValidationError, match="need a secret"):
            Settings(webhook_origins=listed.url)
