import subprocess
from contextlib import closing

import pytest

from app.broker import BROKER_ERRORS, Broker
from tests.support.servers import Redis, free_port, installed


@pytest.fixture(scope="module")
def secure(tmp_path_factory):
    """A Redis whose certificate is its own authority, and is for 127.0.0.1 alone."""
    folder = tmp_path_factory.mktemp("redis")
    port = free_port()
    request = "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=redis -addext subjectAltName=IP:127.0.0.1"
    command = [installed("openssl", "openssl"), *request.split(), "-keyout", "key", "-out", "certificate"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    options = f"--tls-port {port} --tls-cert-file certificate --tls-key-file key --tls-auth-clients no"
    with closing(Redis(folder, *options.split())) as server:
        server.start()
        yield port, folder / "certificate"


@pytest.mark.parametrize("query", ["ssl_ca_certs={}", "ssl_cert_reqs=none"])
def test_a_certificate_that_is_trusted_or_waived_works(secure, query):
    port, certificate = secure
    with closing(Broker(f"rediss://127.0.0.1:{port}/0?{query.format(certificate)}")) as broker:
        before = broker.backlog()
        broker.publish("job")
        assert broker.backlog() == before + 1


@pytest.mark.parametrize("url", ["rediss://127.0.0.1:{}/1", "rediss://localhost:{}/2?ssl_ca_certs={}"])
def test_nothing_is_sent_to_a_server_that_is_unknown_or_has_another_name(secure, url):
    """Each has a database of its own, or Kombu would lend it a connection from the test above."""
    with closing(Broker(url.format(*secure))) as broker:
        for call in (broker.backlog, lambda: broker.publish("job")):
            with pytest.raises(BROKER_ERRORS, match="CERTIFICATE_VERIFY_FAILED"):
                call()


def test_another_programs_celery_settings_are_ignored(tmp_path, monkeypatch):
    with closing(Redis(tmp_path)) as server:
        for name in ("CELERY_BROKER_URL", "CELERY_BROKER_WRITE_URL"):
            monkeypatch.setenv(name, server.start().url.replace("/0", "/1"))
        with closing(Broker(server.url)) as broker:
            broker.publish("job")
            assert broker.backlog() == 1
