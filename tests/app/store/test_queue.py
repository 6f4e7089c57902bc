from datetime import timedelta

from app.store import queue
from tests.support.lines import QUICK


def test_a_backlog_is_not_published_again_but_lost_messages_are(database, client_with):
    client = client_with()
    ids = [client.post("/v1/jobs", json=QUICK).json()["id"] for _ in range(3)]
    queue.mark_published(database, queue.unpublished(database))
    assert queue.unpublished(database) == queue.presumed_lost(database, backlog=3, grace=timedelta()) == []
    assert [ticket.id for ticket in queue.presumed_lost(database, backlog=1, grace=timedelta())] == ids[:2]
