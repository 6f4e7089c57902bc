import threading
from contextlib import closing

import pytest

from app.settings import Settings
from app.store import Database
from balancing.methods import auto
from tests.support.api import client_of
from tests.support.lines import QUICK
from tests.support.servers import ROOT
from worker.job_runner import run_job


@pytest.mark.parametrize(("failure", "code"), [(MemoryError, "out_of_memory"), (KeyError, "internal_error")])
def test_a_failure_in_the_solver_ends_the_job_with_a_documented_code(failure, code, tmp_path, monkeypatch):
    def fail(*_):
        raise failure

    monkeypatch.setattr(auto, "run", fail)
    with closing(Database(f"sqlite:///{tmp_path}/own.db")) as database:
        database.migrate()
        client = client_of(database)
        job_id = client.post("/v1/jobs", json=QUICK).json()["id"]
        assert run_job(database, Settings(), job_id, is_leaving=threading.Event())
        job = client.get(f"/v1/jobs/{job_id}").json()
    assert (job["status"], job["error"]["code"]) == ("failed", code)
    assert f"| `{code}` |" in (ROOT / "docs" / "api.md").read_text()
