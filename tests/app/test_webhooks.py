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
from app.webhooks.http_call import make_tls_context, post
from app.webhooks.sender import WebhookSender
from tests.support.api import client_of, only_sqlite
from tests.support.lines import QUICK
from tests.support.plant import running
from tests.support.receivers import SECRET, receiver
from tests.support.servers import installed, until

pytestmark = pytest.mark.slow  # Each test runs a receiver, and waits for the sender to call it.


def allowing(*receivers):
    return {"webhook_origins": ",".join(server.url for server in receivers), "webhook_secret": SECRET}


@contextmanager
def sending(database, *receivers, **settings):
    settings = allowing(*receivers) | settings
    with closing(WebhookSender(database, Settings(**settings))) as sender:
        sender.start()
        yield client_of(database, **settings)


def stopped_job(client, url):
    """Submit a job with a webhook and stop it. Return a function that fetches the state of its delivery."""
    job = client.post("/v1/jobs", json=QUICK | {"callback_url": url}).json()
    assert job["callback"]["status"] == "waiting"
    client.post(f"/v1/jobs/{job['id']}/stop")
    return lambda: client.get(f"/v1/jobs/{job['id']}").json()["callback"]


def state_after_attempts(state, attempts):
    """Wait until a delivery has had this many attempts, and return its state at that moment."""

    def state_if_reached():
        callback = state()
        return callback if callback["attempts"] == attempts else None

    return until(state_if_reached)


def backdate_deliveries(database, **ages):
    """Set each named time column of all deliveries to the given age."""
    with database.write() as connection:
        earlier = {name: datetime.now(UTC) - age for name, age in ages.items()}
        connection.execute(update(tables.deliveries).values(**earlier))


def test_a_job_and_a_study_each_announce_their_end(tmp_path):
    """A running service solves both, and the receiver gets one event for each that fits its schema."""
    with receiver() as server, running("sqlite", tmp_path, **allowing(server)) as plant:
        body = QUICK | {"callback_url": f"{server.url}/hook?token=1"}
        job = plant.submit(body)
        study = plant.client.post("/v1/studies", json=body | {"variants": [{}, {"stations": 2}]}).json()["id"]
        until(lambda: plant.client.get(f"/v1/studies/{study}").json()["callback"]["status"] == "delivered")
        plant.when(job, lambda job: job["callback"]["status"] == "delivered")
        of_job, study_size = sorted((event for _, event, _ in server.calls), key=lambda event: event["type"])
        assert (JobEnded(**of_job).data.id, of_job["data"]["result"]["value"]) == (job, 86)
        assert (StudyEnded(**study_size).data.id, study_size["data"]["job_counts"]["completed"]) == (study, 2)


def test_a_delivery_is_tried_again_under_one_id_with_growing_pauses(database):
    """The receiver answers with an error, then with a redirect, which is not followed, and then accepts."""
    statuses = [500, 307, 204]
    with receiver(lambda _: statuses.pop(0)) as server, sending(database, server) as client:
        state = stopped_job(client, server.url)
        for attempts, (error, pause) in enumerate([("the reply was 500", 5), ("the reply was 307", 10)], start=1):
            callback = state_after_attempts(state, attempts)
            seconds_left = (datetime.fromisoformat(callback["next_attempt_at"]) - datetime.now(UTC)).total_seconds()
            assert callback["status"] == "pending"
            assert callback["last_error"] == error
            assert pause / 2 * (attempts - 1) < seconds_left <= 1.1 * pause
            backdate_deliveries(database, due_at=timedelta())
        until(lambda: state()["status"] == "delivered")
        assert (len(server.calls), len({message for message, _, _ in server.calls})) == (3, 1)
        assert 'webhook_attempts_total{outcome="retried"} 2' in client.get("/metrics").text


def test_a_delivery_is_given_up_after_the_retry_period(database):
    with receiver(lambda _: 503) as server, sending(database, server) as client:
        state = stopped_job(client, server.url)
        until(lambda: state()["attempts"])
        backdate_deliveries(database, due_at=timedelta(), created_at=deliveries.RETRY_PERIOD)
        until(lambda: state()["status"] == "failed")
        assert 'webhook_attempts_total{outcome="failed"} 1' in client.get("/metrics").text


def test_a_delivery_outlives_its_job_and_a_sender_that_died(database):
    """The job is deleted, and the delivery is reserved by a sender that never reports. It is still sent."""
    with receiver() as server:
        client = client_of(database, **allowing(server))
        stopped_job(client, server.url)
        client.delete(f"/v1/jobs/{client.get('/v1/jobs').json()['items'][0]['id']}")
        assert (
            len(
                deliveries.take_due(database, deliveries.Destination(server.url, "default"), 5, reservation=timedelta())
            )
            == 1
        )
        with sending(database, server):
            assert until(lambda: server.calls)[0][1]["data"]["status"] == "stopped"


def test_nothing_goes_to_an_origin_that_was_taken_off_the_list(database):
    """A delivery to an origin that is no longer allowed is never sent, and fails after the retry period."""
    with receiver() as old, receiver() as new, sending(database, new) as client:
        stranded = stopped_job(client_of(database, **allowing(old)), old.url)
        state = stopped_job(client, new.url)
        until(lambda: state()["status"] == "delivered")
        backdate_deliveries(database, created_at=deliveries.RETRY_PERIOD)
        deliveries.give_up_disallowed(database, [new.url])
        assert (old.calls, stranded()["status"]) == ([], "failed")


@only_sqlite
def test_a_slow_receiver_delays_no_other(database):
    """One receiver leaves all its calls unanswered, and a delivery to another still arrives."""
    gate = threading.Event()
    with receiver(lambda _: gate.wait() and 200) as slow, receiver() as quick, sending(database, slow, quick) as client:
        held = [stopped_job(client, slow.url) for _ in range(20)]
        state = stopped_job(client, quick.url)
        until(lambda: state()["status"] == "delivered")
        assert {state()["attempts"] for state in held} == {0}
        gate.set()


def test_one_workspaces_slow_calls_delay_no_others_to_the_same_origin(database):
    """North's calls are left unanswered, and south's delivery to the same server still arrives."""
    gate = threading.Event()
    with (
        receiver(lambda handler: 200 if handler.path == "/quick" else gate.wait() and 200) as server,
        sending(database, server, workspace_keys="north:north, south:south") as client,
    ):
        client.headers["Authorization"] = "Bearer north"
        held = [stopped_job(client, f"{server.url}/slow") for _ in range(20)]
        client.headers["Authorization"] = "Bearer south"
        state = stopped_job(client, f"{server.url}/quick")
        until(lambda: state()["status"] == "delivered")
        client.headers["Authorization"] = "Bearer north"
        assert {state()["attempts"] for state in held} == {0}
        gate.set()


def test_a_delivery_whose_workspace_is_unknown_is_signed_with_the_shared_secret(database):
    with receiver() as server:
        stopped_job(client_of(database, **allowing(server)), server.url)
        with database.write() as connection:
            connection.execute(update(tables.deliveries).values(workspace=None))
        with sending(database, server):
            assert until(lambda: server.calls)[0][1]["type"] == "job.ended"


def test_a_reply_that_trickles_is_cut_off():
    """The receiver sends bytes often enough that no single read times out, but never ends its reply."""

    def trickle(handler):
        with suppress(OSError):
            while True:
                handler.wfile.write(b"H")
                threading.Event().wait(0.02)

    now = datetime.now(UTC)
    headers = {"webhook-id": "1", "webhook-timestamp": str(int(now.timestamp()))}
    with receiver(lambda handler: trickle(handler) or 200) as server:
        signed = headers | {"webhook-signature": Webhook(SECRET).sign("1", now, "{}")}
        assert post(server.url, b"{}", signed, make_tls_context(None), seconds=0.3).error.startswith("no reply")


@only_sqlite
def test_only_a_listed_origin_is_accepted(database):
    """URLs that merely resemble the allowed origin are refused, but the case of the scheme does not matter."""
    with receiver() as listed, receiver() as other:
        client = client_of(database, **allowing(listed))
        mine = listed.url.removeprefix("http://")
        theirs = other.url.removeprefix("http://")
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
    """North has secrets of its own, and south falls back on the shared ones."""
    settings = {
        "workspace_keys": "north:north, south:south",
        "webhook_secret": f"{secret_of('shared new')}, {secret_of('shared old')}",
        "workspace_webhook_secrets": f"north:{secret_of('north new')}, north:{secret_of('north old')}",
    }
    seen = []

    def note_signers(handler):
        seen.append(signers_of(handler, ["north new", "north old", "shared new", "shared old"]))
        return 200

    with receiver(note_signers, secret_of(signers[0])) as server, sending(database, server, **settings) as client:
        client.headers["Authorization"] = f"Bearer {workspace}"
        stopped_job(client, server.url)
        study = client.post("/v1/studies", json=QUICK | {"callback_url": server.url, "variants": [{}]})
        client.post(f"{study.headers['Location']}/stop")
        until(lambda: len(seen) == 2)
    assert seen == [signers, signers]


@only_sqlite
def test_a_workspace_without_a_secret_cannot_ask_for_a_webhook(client_with):
    """Only north has a secret, and there is no shared one for south to fall back on."""
    with receiver() as server:
        client = client_with(
            workspace_keys="north:n, south:s", webhook_origins=server.url, workspace_webhook_secrets=f"north:{SECRET}"
        )
        body = QUICK | {"callback_url": server.url}
        assert client.post("/v1/jobs", json=body, headers={"Authorization": "Bearer n"}).status_code == 202
        (error,) = client.post("/v1/jobs", json=body, headers={"Authorization": "Bearer s"}).json()["errors"]
        assert error["code"] == "no_webhook_secret"


@only_sqlite
def test_interim_replies_are_read_past(database):
    """The receiver sends 102 and 103 before its 200, and the first attempt counts as delivered."""

    def process_slowly(handler):
        handler.wfile.write(b"HTTP/1.1 102 Processing\r\n\r\nHTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n")
        return 200

    with receiver(process_slowly) as server, sending(database, server) as client:
        state = stopped_job(client, server.url)
        assert until(lambda: state()["attempts"] and state())["status"] == "delivered"


@only_sqlite
def test_a_410_ends_the_attempts(database):
    """A receiver that answers Gone is not tried a second time."""
    with receiver(lambda _: 410) as server, sending(database, server) as client:
        state = stopped_job(client, server.url)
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
        (lambda: "9" * 5000, deliveries.RETRY_PERIOD),
        (lambda: "soon", timedelta(seconds=5)),
    ],
)
@only_sqlite
def test_the_next_attempt_keeps_to_retry_after(database, retry_after, pause):
    with receiver(lambda _: 503, headers={"Retry-After": retry_after()}) as server, sending(database, server) as client:
        state = stopped_job(client, server.url)
        due_at = datetime.fromisoformat(until(lambda: state()["next_attempt_at"]))
        assert abs(due_at - datetime.now(UTC) - pause) < timedelta(minutes=2)


@only_sqlite
def test_an_overloaded_origin_gets_one_call_at_a_time(database):
    """After a 429, four more deliveries fall due, and only one is sent while its call is unanswered."""
    is_released = threading.Event()
    arrived = []

    def refuse_then_hold(handler):
        arrived.append(handler)
        return 429 if len(arrived) == 1 else is_released.wait() and 200

    with receiver(refuse_then_hold, headers={"Retry-After": "3600"}) as server, sending(database, server) as client:
        refused = stopped_job(client, server.url)
        until(lambda: refused()["attempts"])
        later = [stopped_job(client, server.url) for _ in range(4)]
        until(lambda: len(arrived) > 1)
        threading.Event().wait(0.5)  # This gives the others their chance to be sent too.
        calls_at_once = len(arrived) - 1
        is_released.set()
        until(lambda: all(state()["status"] == "delivered" for state in later))
    assert calls_at_once == 1


@pytest.mark.parametrize("given_as", ["nothing", "a file", "text"])
@only_sqlite
def test_a_private_authority_is_trusted_only_if_it_is_set(database, tmp_path, given_as):
    """The receiver has a self-signed certificate, which is given to the sender as a file, as text or not at all."""
    certificate = tmp_path / "mes.pem"
    key = tmp_path / "mes.key"
    command = [installed("openssl", "openssl"), "req", "-x509", "-nodes", "-newkey", "ec", "-subj", "/CN=mes"]
    command += ["-pkeyopt", "ec_paramgen_curve:P-256", "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run([*command, "-out", certificate, "-keyout", key], check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    authority = {"nothing": None, "a file": str(certificate), "text": certificate.read_text()}[given_as]
    with receiver(tls=tls) as server, sending(database, server, webhook_ca=authority) as client:
        state = stopped_job(client, server.url)
        until(lambda: state()["attempts"])
        assert state()["status"] == ("delivered" if authority else "pending")
        assert authority or "certificate verify failed" in state()["last_error"]
