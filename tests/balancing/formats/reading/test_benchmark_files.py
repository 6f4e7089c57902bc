import pytest

from balancing import read_line
from tests.support.lines import codes_of

ALB = (
    "<number of tasks>\n3\n\n<cycle time>\n10\n\n<order strength>\n0,667\n\n<task times>\n1 4\n2:5\n3 6\n\n"
    "<precedence relations>\n1,3\n2,3\n\n<linked tasks>\n1,2\n<incompatible tasks>\n2,3\n<end>\n"
)


@pytest.mark.parametrize(
    "content",
    [
        b"3\n4\n5\n6\n1,3\n2,3\n",
        b"3\r\n4\r\n5\r\n6\r\n1,3\r\n2,3\r\n-1,-1\r\nPfeil gel\x94scht:\r\n1,2\r\n\x1a",
        ALB.encode(),
    ],
)
def test_times_and_arcs_are_read_and_notes_are_not(content):
    tasks = read_line(content).line.tasks
    assert [(task.time, task.predecessors) for task in tasks] == [(4, []), (5, []), (6, ["1", "2"])]


def test_an_alb_file_gives_its_groups_and_suggests_its_cycle_time():
    imported = read_line(ALB.encode())
    assert (imported.line.together, imported.line.apart, imported.suggested.cycle_time) == (
        [["1", "2"]],
        [["2", "3"]],
        10,
    )


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (ALB.replace("<end>", "<setup times forward>\n1,2:3\n<end>"), "unsupported_section"),
        (ALB.replace("3 6\n", ""), "wrong_count"),
        ("3\n4\n5\n1,3\n2,3\n", "wrong_count"),
        ("2\n4\n5\n1,3\n", "unknown_task"),
    ],
)
def test_nothing_is_dropped_in_silence(text, code):
    assert codes_of(read_line, text.encode()) == [code]


TWO_SIDED = "<number of tasks>\n2\n<mated-station number>\n3\n<task times>\n1 2\n2 3\n<task directions>\n{}\n<end>"


def test_directions_make_a_line_two_sided():
    imported = read_line(TWO_SIDED.format("2 R\n1 E").encode())
    assert [task.side for task in imported.line.tasks] == ["either", "right"]
    assert (imported.suggested.layout, imported.suggested.stations) == ("two_sided", 3)


@pytest.mark.parametrize(
    ("directions", "code"),
    [("1 L\n2 X", "not_a_side"), ("1 L\n3 R", "unknown_task"), ("1 L\n1 R", "duplicate_id"), ("1 L", "wrong_count")],
)
def test_every_task_needs_one_known_direction(directions, code):
    assert codes_of(read_line, TWO_SIDED.format(directions).encode()) == [code]
