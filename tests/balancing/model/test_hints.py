import pytest

from app.api.requests import JobRequest
from balancing import Line, Task
from balancing.model.hints import field_hint


@pytest.mark.parametrize(
    ("model", "name", "hint"),
    [
        (JobRequest, "takt", "did you mean 'cycle_time'?"),
        (JobRequest, "cycleTime", "did you mean 'cycle_time'?"),
        (JobRequest, "objectve", "did you mean 'objective'?"),
        (JobRequest, "tasks", "it belongs in 'line'"),
        (JobRequest, "plant", "your own fields go in 'metadata'"),
        (Line, "cycle_time", "it belongs beside the line"),
        (Task, "duration", "did you mean 'time'?"),
        (Task, "part_number", "your own fields go in 'attributes'"),
    ],
)
def test_a_hint_makes_sense(model, name, hint):
    assert field_hint(name, list(model.model_fields)) == f"; {hint}"
