"""No Docker engine is needed: the file is checked against its schema, and its commands are run as processes."""

import re
import subprocess
from contextlib import ExitStack, closing

import httpx
import yaml

from app.api.examples import EXAMPLES
from tests.support.servers import BIN, ROOT, Postgres, Process, Redis, free_port, until

FILE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(FILE.read_text())["services"]


def test_the_file_is_valid_and_opens_nothing_beyond_loopback():
    subprocess.run([BIN / "check-jsonschema", "--builtin-schema", "vendor.compose-spec", FILE], check=True)
    assert [port for service in SERVICES.values() for port in service.get("ports", ())] == ["127.0.0.1:8000:8000"]
    assert all("healthcheck" in service for service in SERVICES.values())
    assert not {"container_name", "ports"} & SERVICES["worker"].keys()  # either would stop --scale
    assert re.findall(r"^USER (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE) == ["10001"]


def test_its_commands_and_environment_run_a_job(tmp_path):
    with ExitStack() as stack:
        postgres = stack.enter_context(closing(Postgres())).start()
        redis, port = stack.enter_context(closing(Redis(tmp_path))).start(), free_port()
        postgres.new_database(SERVICES["postgres"]["environment"]["POSTGRES_DB"])
        addresses = {"postgres:5432": f"127.0.0.1:{postgres.port}", "redis:6379": f"127.0.0.1:{redis.port}"}
        addresses |= {"0.0.0.0": "127.0.0.1", "8000": str(port)}

        def here(text):
            text = re.sub(r"\$\{\w+:-(.*?)}", r"\1", text)
            return re.sub("|".join(map(re.escape, addresses)), lambda found: addresses[found[0]], text)

        def process(service, command):
            environment = {name: here(value) for name, value in SERVICES[service]["environment"].items()}
            words = [BIN / command[0], *map(here, command[1:])]
            return stack.enter_context(closing(Process(words, tmp_path, environment | {"no_proxy": "*"}))).start()

        def is_healthy(service):
            return process(service, SERVICES[service]["healthcheck"]["test"][1:]).popen.wait() == 0

        for service in ("api", "worker"):
            process(service, SERVICES[service]["command"])
            until(lambda service=service: is_healthy(service))
        request = {
            "json": EXAMPLES["submit_job"].body,
            "headers": {"Prefer": "wait=60"},
            "timeout": 90,
            "trust_env": False,
        }
        assert httpx.post(f"http://127.0.0.1:{port}/v1/jobs", **request).json()["result"]["outcome"] == "optimal"
        redis.stop()
        assert not is_healthy("api")
        assert not is_healthy("worker")
