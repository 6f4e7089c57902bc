"""No Docker engine is needed: the file is checked against its schema, and its commands are run as processes."""

import re
import socket
import subprocess
import tomllib
from contextlib import ExitStack, closing

import httpx
import yaml

from app.api.examples import EXAMPLES
from app.settings import Settings
from tests.support.servers import BIN, ROOT, Postgres, Process, Redis, free_port, until

FILE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(FILE.read_text())["services"]
DOT_ENV = {"POSTGRES_PASSWORD": "Pl@nt/2026%41?#"}


def test_the_file_is_valid_and_opens_nothing_beyond_loopback():
    subprocess.run([BIN / "check-jsonschema", "--builtin-schema", "vendor.compose-spec", FILE], check=True)
    assert [port for service in SERVICES.values() for port in service.get("ports", ())] == ["127.0.0.1:8000:8000"]
    assert all("healthcheck" in service for service in SERVICES.values())
    assert not {"container_name", "ports"} & SERVICES["worker"].keys()  # either would stop --scale
    assert re.findall(r"^USER (.*)", (ROOT / "Dockerfile").read_text(), re.MULTILINE) == ["10001"]


def test_each_setting_is_passed_on_but_those_that_the_containers_fix():
    fixed = {"host", "port", "allow_open_access", "data_dir", "workers"}
    for service in ("api", "worker"):
        for name in (f"LINEBALANCE_{name.upper()}" for name in Settings.model_fields.keys() - fixed):
            assert SERVICES[service]["environment"][name].startswith(f"${{{name}:-")


def test_its_commands_and_environment_run_a_job(tmp_path):
    with ExitStack() as stack:
        postgres = stack.enter_context(closing(Postgres())).start()
        redis, port = stack.enter_context(closing(Redis(tmp_path))).start(), free_port()
        postgres.new_database(SERVICES["postgres"]["environment"]["POSTGRES_DB"])
        addresses = {"postgres:5432": f"127.0.0.1:{postgres.port}", "redis:6379": f"127.0.0.1:{redis.port}"}
        addresses |= {"0.0.0.0": "127.0.0.1", "8000": str(port)}

        dead_end = stack.enter_context(socket.socket())
        dead_end.bind(("127.0.0.1", 0))
        proxy = {"http_proxy": f"http://127.0.0.1:{dead_end.getsockname()[1]}", "no_proxy": "", "NO_PROXY": ""}
        postgres.require_password(DOT_ENV["POSTGRES_PASSWORD"])

        def here(text):
            text = re.sub(r"\$\{(\w+):-(.*?)}", lambda found: DOT_ENV.get(found[1], found[2]), text)
            return re.sub("|".join(map(re.escape, addresses)), lambda found: addresses[found[0]], text)

        def process(service, command):
            environment = {name: here(value) for name, value in SERVICES[service]["environment"].items()}
            words = [BIN / command[0], *map(here, command[1:])]
            return stack.enter_context(closing(Process(words, tmp_path, environment | proxy))).start()

        def is_healthy(service):
            return process(service, SERVICES[service]["healthcheck"]["test"][1:]).popen.wait() == 0

        for service in ("api", "worker"):
            assert not is_healthy(service)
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


def test_the_image_is_built_from_every_package():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    admitted = (ROOT / ".dockerignore").read_text().splitlines()
    assert [package for package in wheel["packages"] if f"!{package}" not in admitted] == []
