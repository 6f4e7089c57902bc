import base64
import ssl
import subprocess
import threading
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime

import pytest
from pydantic import ValidationError
from sqlalchemy import update
from standardwebhooks.webhooks import Webhook, WebhookVerificationError

from app.api.schemas import JobEnded, StudyEnded
from app.settings import Settings
from app.store import deliveries, tables
from app.webhooks.http_call import post, trusting
from app.webhooks.sender import Courier
from tests.support.api import client_of
from tests.support.lines import QUICK
from tests.support.plant import running
from tests.support.receivers import SECRET, receiver
from tests.support.servers import installed, until

# For what the receiver sees and answers, the kind of database makes no difference.
only_sqlite = pytest.mark.parametrize("plant", ["sqlite"], indirect=True)


def allowing(*receivers):
    return {"webhook_origins": ",".join(one.url for one in receivers), "webhook_secret": SECRET}


@contextmanager
def sending(database, *receivers, **settings):
    settings = allowing(*receivers) | settings
    with closing(Courier(database, Settings(**settings))) as courier:
        courier.start()
        yield client_of(database, **settings)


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


def test_it_is_given_up_in_the_end(database):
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
        assert len(deliveries.take_due(database, deliveries.Destination(mes.url, "default"), 5, hold=timedelta())) == 1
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


@only_sqlite
def test_a_slow_receiver_delays_no_other(database):
    gate = threading.Event()
    with receiver(lambda _: gate.wait() and 200) as slow, receiver() as quick, sending(database, slow, quick) as client:
        held = [stopped_job(client, slow.url) for _ in range(20)]
        state = stopped_job(client, quick.url)
        until(lambda: state()["status"] == "delivered")
        assert {state()["attempts"] for state in held} == {0}
        gate.set()


def test_one_workspaces_slow_calls_delay_no_others_to_the_same_origin(database):
    gate = threading.Event()
    with (
        receiver(lambda handler: 200 if handler.path == "/quick" else gate.wait() and 200) as mes,
        sending(database, mes, workspace_keys="north:north, south:south") as client,
    ):
        client.headers["Authorization"] = "Bearer north"
        held = [stopped_job(client, f"{mes.url}/slow") for _ in range(20)]
        client.headers["Authorization"] = "Bearer south"
        state = stopped_job(client, f"{mes.url}/quick")
        until(lambda: state()["status"] == "delivered")
        client.headers["Authorization"] = "Bearer north"
        assert {state()["attempts"] for state in held} == {0}
        gate.set()


def test_a_delivery_whose_workspace_is_unknown_is_signed_with_the_shared_secret(database):
    with receiver() as mes:
        stopped_job(client_of(database, **allowing(mes)), mes.url)
        with database.write() as connection:
            connection.execute(update(tables.deliveries).values(workspace=None))
        with sending(database, mes):
            assert until(lambda: mes.calls)[0][1]["type"] == "job.ended"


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
        assert post(mes.url, b"{}", signed, trusting(None), seconds=0.3).error.startswith("no reply")


@only_sqlite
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


def secret_of(name):
    return "whsec_" + base64.b64encode(name.encode().ljust(32, b".")).decode()


def signers_of(handler, names):
    """Return those of the named secrets under which a call verifies."""
    signers = []
    for name in names:
        with suppress(WebhookVerificationError):
            Webhook(secret_of(name)).verify(handler.body, dict(handler.headers))
            signers.append(name)
    return signers


@pytest.mark.parametrize(
    ("workspace", "signers"), [("north", ["north new", "north old"]), ("south", ["shared new", "shared old"])]
)
def test_a_call_is_signed_with_all_of_its_workspaces_secrets_and_no_others(database, workspace, signers):
    settings = {
        "workspace_keys": "north:north, south:south",
        "webhook_secret": f"{secret_of('shared new')}, {secret_of('shared old')}",
        "workspace_webhook_secrets": f"north:{secret_of('north new')}, north:{secret_of('north old')}",
    }
    seen = []

    def note_signers(handler):
        seen.append(signers_of(handler, ["north new", "north old", "shared new", "shared old"]))
        return 200

    with receiver(note_signers, secret_of(signers[0])) as mes, sending(database, mes, **settings) as client:
        client.headers["Authorization"] = f"Bearer {workspace}"
        stopped_job(client, mes.url)
        study = client.post("/v1/studies", json=QUICK | {"callback_url": mes.url, "variants": [{}]})
        client.post(f"{study.headers['Location']}/stop")
        until(lambda: len(seen) == 2)
    assert seen == [signers, signers]


@only_sqlite
def test_a_workspace_without_a_secret_cannot_ask_for_a_webhook(client_with):
    with receiver() as mes:
        client = client_with(
            workspace_keys="north:n, south:s", webhook_origins=mes.url, workspace_webhook_secrets=f"north:{SECRET}"
        )
        body = QUICK | {"callback_url": mes.url}
        assert client.post("/v1/jobs", json=body, headers={"Authorization": "Bearer n"}).status_code == 202
        (error,) = client.post("/v1/jobs", json=body, headers={"Authorization": "Bearer s"}).json()["errors"]
        assert error["code"] == "no_webhook_secret"


@only_sqlite
def test_interim_replies_are_read_past(database):
    def process_slowly(handler):
        handler.wfile.write(b"HTTP/1.1 102 Processing\r\n\r\nHTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n")
        return 200

    with receiver(process_slowly) as mes, sending(database, mes) as client:
        state = stopped_job(client, mes.url)
        assert until(lambda: state()["attempts"] and state())["status"] == "delivered"


@only_sqlite
def test_a_410_ends_the_attempts(database):
    with receiver(lambda _: 410) as mes, sending(database, mes) as client:
        state = stopped_job(client, mes.url)
        until(lambda: state()["attempts"])
        assert state() == {
            "status": "failed",
            "attempts": 1,
            "last_error": "the reply was 410",
            "next_attempt_at": None,
        }


@pytest.mark.parametrize(
    ("retry_after", "pause"),
    [
        (lambda: "7200", timedelta(hours=2)),
        (lambda: format_datetime(datetime.now(UTC) + timedelta(hours=5), usegmt=True), timedelta(hours=5)),
        (lambda: "9" * 5000, deliveries.PATIENCE),
        (lambda: "soon", timedelta(seconds=5)),
    ],
)
@only_sqlite
def test_the_next_attempt_keeps_to_retry_after(database, retry_after, pause):
    with receiver(lambda _: 503, headers={"Retry-After": retry_after()}) as mes, sending(database, mes) as client:
        state = stopped_job(client, mes.url)
        due_at = datetime.fromisoformat(until(lambda: state()["next_attempt_at"]))
        assert abs(due_at - datetime.now(UTC) - pause) < timedelta(minutes=2)


@only_sqlite
def test_an_overloaded_origin_gets_one_call_at_a_time(database):
    is_released = threading.Event()
    arrived = []

    def refuse_then_hold(handler):
        arrived.append(handler)
        return 429 if len(arrived) == 1 else is_released.wait() and 200

    with receiver(refuse_then_hold, headers={"Retry-After": "3600"}) as mes, sending(database, mes) as client:
        refused = stopped_job(client, mes.url)
        until(lambda: refused()["attempts"])
        later = [stopped_job(client, mes.url) for _ in range(4)]
        until(lambda: len(arrived) > 1)
        threading.Event().wait(0.5)  # the others' chance to be sent too
        calls_at_once = len(arrived) - 1
        is_released.set()
        until(lambda: all(state()["status"] == "delivered" for state in later))
    assert calls_at_once == 1


@pytest.mark.parametrize("given_as", ["nothing", "a file", "text"])
@only_sqlite
def test_a_private_authority_is_trusted_only_if_it_is_set(database, tmp_path, given_as):
    certificate, key = tmp_path / "mes.pem", tmp_path / "mes.key"
    command = [installed("openssl", "openssl"), "req", "-x509", "-nodes", "-newkey", "ec", "-subj", "/CN=mes"]
    command += ["-pkeyopt", "ec_paramgen_curve:P-256", "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*command, "-out", certificate, "-keyout", key], check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    authority = {"nothing": None, "a file": str(certificate), "text": certificate.read_text()}[given_as]
    with receiver(tls=tls) as mes, sending(database, mes, webhook_ca=authority) as client:
        state = stopped_job(client, mes.url)
        until(lambda: state()["attempts"])
        assert state()["status"] == ("delivered" if authority else "pending")
        assert authority or "certificate verify failed" in state()["last_error"]
