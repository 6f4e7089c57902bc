"""Throwaway PostgreSQL and Redis servers on loopback, and processes of the product."""

import itertools
import json
import os
import random
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from contextlib import suppress
from pathlib import Path

import psutil
import psycopg
import pytest
import redis
from psycopg import sql

BIN = Path(sys.executable).parent
ROOT = Path(__file__).parents[2]
_FIRST_PORT = 20_000
_PORTS_PER_PROCESS = 1000


def _ports_of_this_process():
    """Yield, round and round, ports that neither the system nor another test process hands out.

    A port that the system chose could be given to some client's connection before the server has bound it. The system
    takes its own from 32768 upwards.
    """
    process_number = int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
    first = _FIRST_PORT + process_number % 12 * _PORTS_PER_PROCESS
    ports = list(range(first, first + _PORTS_PER_PROCESS))
    random.SystemRandom().shuffle(ports)  # Two test runs on one machine then seldom want the same port.
    yield from itertools.cycle(ports)


_ports = _ports_of_this_process()


def free_port():
    for port in itertools.islice(_ports, _PORTS_PER_PROCESS):
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    raise OSError("all of this process's ports are in use")


def until(condition, seconds=90, ignoring=()):
    """The first true value of `condition`. The limit is only there to end a test that hangs."""
    deadline = time.monotonic() + seconds
    pause = 0.02
    while time.monotonic() < deadline:
        with suppress(*ignoring):
            if value := condition():
                return value
        time.sleep(pause)
        pause = min(1.2 * pause, 0.15)  # asking often would slow the very process that is waited for
    raise TimeoutError(f"still false after {seconds} s")


def installed(program, package):
    folders = [
        os.environ["PATH"],
        "/usr/sbin",
        *map(str, sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)),
    ]
    path = shutil.which(program, path=os.pathsep.join(folders))
    return path or pytest.skip(f"{program} is not installed: apt-get install {package}")


class Process:
    """A command that can be started again. A mark in its environment finds all it spawned, orphans too."""

    def __init__(self, command, folder, environment=None, **options):
        self.command, self.folder, self.options = [str(word) for word in command], Path(folder), options
        self.mark = uuid.uuid4().hex
        self.environment = os.environ | (environment or {}) | {"TEST_PROCESS_MARK": self.mark}
        self.log, self.popen = self.folder / f"{self.mark}.log", None

    @property
    def is_running(self):
        return self.popen is not None and self.popen.poll() is None

    def start(self):
        if not self.is_running:
            with self.log.open("ab") as log:
                streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
                self.popen = subprocess.Popen(
                    self.command,
                    cwd=self.folder,
                    env=self.environment,
                    start_new_session=True,
                    **streams,
                    **self.options,
                )
        return self

    def family(self):
        found = []
        for process in psutil.process_iter():
            with suppress(psutil.Error):
                if process.environ().get("TEST_PROCESS_MARK") == self.mark:
                    found.append(process)
        return found

    def signal_all(self, number):
        for process in self.family():
            with suppress(psutil.Error):
                process.send_signal(number)

    def stop(self, number=signal.SIGTERM):
        if self.is_running:
            self.popen.send_signal(number)
        return self.popen and self.popen.wait(60)

    def close(self):
        self.signal_all(signal.SIGKILL)
        self.stop(signal.SIGKILL)

    def events(self, name):
        lines = self.log.read_text().split("\n")[:-1] if self.log.exists() else []
        return [event for line in lines if line.startswith("{") and (event := json.loads(line))["event"] == name]


class Postgres(Process):
    def __init__(self):
        initdb, self.port = installed("initdb", "postgresql"), free_port()
        folder, user = tempfile.mkdtemp(prefix="linebalance-postgres-"), {}
        if os.geteuid() == 0:  # it refuses to run as root
            user = {"user": "nobody"}
            shutil.chown(folder, "nobody")
        data = ["-D", f"{folder}/data"]
        setup = [initdb, *data, "--username=linebalance", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync"]
        subprocess.run(setup, check=True, capture_output=True, cwd=folder, **user)
        listening = ["-h", "127.0.0.1", "-p", self.port, "-k", ""]
        super().__init__([Path(initdb).with_name("postgres"), *data, *listening], folder, **user)

    def url(self, name="postgres"):
        return f"postgresql://linebalance@127.0.0.1:{self.port}/{name}"

    def start(self):
        super().start()
        until(lambda: psycopg.connect(self.url()).close() is None, ignoring=[psycopg.OperationalError])
        return self

    def new_database(self, name=None, options=""):
        name = name or f"test_{uuid.uuid4().hex}"
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} {options}")
        return self.url(name)

    def require_password(self, password):
        with psycopg.connect(self.url(), autocommit=True) as connection:
            connection.execute(sql.SQL("ALTER ROLE linebalance PASSWORD {}").format(password))
            (self.folder / "data" / "pg_hba.conf").write_text("host all all 127.0.0.1/32 scram-sha-256")
            connection.execute("SELECT pg_reload_conf()")

    def stop(self, number=signal.SIGINT):
        """SIGINT is its fast shutdown, and SIGQUIT a crash."""
        return super().stop(number)

    def close(self):
        self.stop(signal.SIGQUIT)
        shutil.rmtree(self.folder)


class Redis(Process):
    """It keeps nothing on disk, so it always starts empty."""

    def __init__(self, folder, *options):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        program = installed("redis-server", "redis-server")
        super().__init__([program, "--bind", "127.0.0.1", "--port", self.port, "--save", "", *options], folder)

    def start(self):
        super().start()
        self.popen.send_signal(signal.SIGCONT)
        with redis.Redis(port=self.port, host="127.0.0.1", retry=None) as client:
            until(client.ping, ignoring=[redis.ConnectionError])
        return self


class Proxy(Process):
    """A server that is given its configuration as text, with {port} and {folder} filled in. It never runs as root."""

    def __init__(self, command, configuration, **files):
        folder, self.port, user = tempfile.mkdtemp(prefix="linebalance-proxy-"), free_port(), {}
        for name, text in (files | {"configuration": configuration}).items():
            Path(folder, name).write_text(text.replace("{port}", str(self.port)).replace("{folder}", folder))
        if os.geteuid() == 0:
            user = {"user": "nobody"}
            shutil.chown(folder, "nobody")
        super().__init__([*command, f"{folder}/configuration"], folder, **user)

    def start(self):
        super().start()
        until(lambda: socket.create_connection(("127.0.0.1", self.port)).close() is None, ignoring=[OSError])
        return self

    def close(self):
        if self.is_running:
            os.killpg(self.popen.pid, signal.SIGKILL)  # nginx clears the environment of its workers
        super().close()
        shutil.rmtree(self.folder)


def pgbouncer(postgres):
    """In transaction mode, with fewer sessions than clients and no help with prepared statements."""
    configuration = f"""
[databases]
* = host=127.0.0.1 port={postgres.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {{port}}
unix_socket_dir =
auth_type = trust
auth_file = {{folder}}/users
pool_mode = transaction
default_pool_size = 3
server_round_robin = 1
"""
    return Proxy([installed("pgbouncer", "pgbouncer")], configuration, users='"linebalance" ""')


def nginx(locations):
    """With all its defaults, but for where it keeps its files."""
    temporary = " ".join(
        f"{kind}_temp_path {{folder}};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    server = f"server {{ listen 127.0.0.1:{{port}}; {locations} }}"
    configuration = f"daemon off; pid {{folder}}/pid; events {{}} http {{ access_log off; {temporary} {server} }}"
    return Proxy([installed("nginx", "nginx-light"), "-e", "stderr", "-c"], configuration)
