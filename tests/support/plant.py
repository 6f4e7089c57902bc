"""A whole installation, as real processes."""

import os
from contextlib import contextmanager

import httpx
from sqlalchemy import text

from app.store import Database
from tests.support.servers import BIN, Postgres, Process, Redis, free_port, until

ENDED = ("completed", "stopped", "failed")


def _starting_with(code, folder):
    """Return the environment in which a new Python process first runs this code."""
    (folder / "sitecustomize.py").write_text(code)
    search_path = [str(folder), os.environ.get("PYTHONPATH")]
    return {"PYTHONPATH": os.pathsep.join(filter(None, search_path))}


class Plant:
    """`sqlite` and `postgresql` run local workers; `distributed` adds Redis and Celery workers.

    Each process of the product runs `startup_code` before anything else.
    """

    def __init__(self, mode, folder, workers=1, program=BIN / "linebalance", startup_code=None, **settings):
        self.postgres = None if mode == "sqlite" else Postgres().start()
        self.redis = Redis(folder) if mode == "distributed" else None
        self.database_url = self.postgres.new_database() if self.postgres else f"sqlite:///{folder}/linebalance.db"
        settings |= {"database_url": self.database_url} if self.postgres else {}
        settings |= {"broker_url": self.redis.url} if self.redis else {}
        environment = {f"LINEBALANCE_{name.upper()}": str(value) for name, value in settings.items()}
        if startup_code:
            environment |= _starting_with(startup_code, folder)
        port = free_port()
        self.url = f"http://127.0.0.1:{port}"
        self.api = Process(
            [program, "serve", "--port", port, "--data-dir", folder, "--workers", workers], folder, environment
        )
        self.workers = [Process([program, "worker"], folder, environment) for _ in range(workers if self.redis else 0)]
        headers = {"Authorization": f"Bearer {settings['api_keys']}"} if "api_keys" in settings else {}
        self.client = httpx.Client(base_url=self.url, timeout=90, trust_env=False, headers=headers)
        self.database = Database(self.database_url)

    @property
    def processes(self):
        return [process for process in (self.postgres, self.redis, self.api, *self.workers) if process]

    @property
    def runner(self):
        """The process whose children run jobs."""
        return self.workers[0] if self.workers else self.api

    def start(self):
        """Start whatever is not running."""
        for process in self.processes:
            process.start()
        until(self._is_ready, ignoring=[httpx.TransportError])
        return self

    def _is_ready(self):
        assert self.api.is_running, self.api.log.read_text()[-2000:]
        return self.client.get("/readyz").is_success

    def close(self):
        self.client.close()
        self.database.close()
        for process in reversed(self.processes):
            process.close()

    def submit(self, request, **headers):
        reply = self.client.post("/v1/jobs", json=request, headers=headers)
        assert reply.status_code == 202, reply.text
        return reply.json()["id"]

    def job(self, job_id):
        return self.client.get(f"/v1/jobs/{job_id}").json()

    def when(self, job_id, condition):
        return until(
            lambda: "id" in (job := self.job(job_id)) and condition(job) and job, ignoring=[httpx.TransportError]
        )

    def with_balance(self, job_id):
        return self.when(job_id, lambda job: job["result"] and job["result"]["balance"])

    def ended(self, job_id):
        return self.when(job_id, lambda job: job["status"] in ENDED)

    def sql(self, query, **parameters):
        with self.database.read() as connection:
            return [tuple(row) for row in connection.execute(text(query), parameters)]

    def endings(self):
        """How often any job has been ended. It is counted in the transaction that ends the job."""
        return self.sql("SELECT coalesce(sum(total), 0) FROM tallies WHERE name = 'ended'")[0][0]


@contextmanager
def running(*arguments, **settings):
    plant = Plant(*arguments, **settings)
    try:
        yield plant.start()
    except BaseException:
        for process in (plant.api, *plant.workers):
            print(process.log.read_text()[-3000:] if process.log.exists() else "")
        raise
    finally:
        plant.close()
