from app.store import fair_scheduling, leases
from tests.support.lines import QUICK


def order_of_running(database, max_jobs=100):
    """Claim queued jobs as a worker would, and return their names in that order."""
    order = []
    while len(order) < max_jobs:
        job = fair_scheduling.next_job_in_turn(database)
        if job is None:
            break
        order.append(leases.claim(database, job.id, 30).request["name"])
    return " ".join(order)


def test_a_study_holds_up_no_single_job_and_is_not_starved_by_them(database, client_with):
    client = client_with()
    client.post("/v1/studies", json=QUICK | {"variants": [{"name": f"v{index}"} for index in range(6)]})
    assert order_of_running(database, max_jobs=2) == "v0 v1"
    for name in "abc":
        client.post("/v1/jobs", json=QUICK | {"name": name})
    assert order_of_running(database) == "v2 a v3 b v4 c v5"


def test_workspaces_take_turns_and_each_has_its_own_limit(database, client_with):
    """North's fourth job is refused, and south's later jobs do not wait behind all of north's."""
    client = client_with(workspace_keys="north:n,south:s", max_queued_jobs=3)
    replies = [
        client.post("/v1/jobs", json=QUICK | {"name": name}, headers={"Authorization": f"Bearer {name[0]}"})
        for name in ("n1", "n2", "n3", "n4", "s1", "s2")
    ]
    assert [reply.status_code for reply in replies] == [202, 202, 202, 429, 202, 202]
    assert order_of_running(database) == "n1 s1 n2 s2 n3"
