import json

from app.store import Workspace, jobs, leases, queue
from tests.support.lines import IMAT, QUICK, solve


def test_a_worker_that_lost_its_lease_can_write_nothing(database, client_with):
    """The first lease runs out at once and the job is claimed again. Only the second lease can then finish it."""
    job_id = client_with().post("/v1/jobs", json=QUICK).json()["id"]
    result = solve(IMAT, stations=4)
    stale = leases.claim(database, job_id, seconds=-1)
    assert leases.claim(database, job_id, seconds=30) is None
    assert queue.recover_expired(database) == [(job_id, "queued")]
    fresh = leases.claim(database, job_id, seconds=30)
    assert not leases.renew(database, stale, result)
    assert not leases.hand_back(database, stale, result)
    assert not leases.finish(database, stale, "completed", result)
    assert json.loads(b"".join(jobs.get(Workspace(database), job_id).document))["result"] is None
    assert leases.finish(database, fresh, "completed", result)
    assert not leases.finish(database, fresh, "completed", result)


def test_handing_back_is_no_crash(database, client_with):
    job_id = client_with().post("/v1/jobs", json=QUICK).json()["id"]
    for _ in range(queue.MAX_CRASHES):
        leases.hand_back(database, leases.claim(database, job_id, seconds=30), solve(IMAT, stations=4))
    assert leases.claim(database, job_id, seconds=-1).saved.value == 86
    assert queue.recover_expired(database) == [(job_id, "queued")]
