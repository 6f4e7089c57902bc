"""Whatever they are fed, the readers give a line or a clear error."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancing import InvalidInput, ReadOptions, read_line
from tests.balancing.formats.reading.test_benchmark_files import ALB
from tests.balancing.formats.reading.test_tables import HEADER, PLAIN, QUIRKS
from tests.support.sheets import xlsx

TITLES = [
    *HEADER,
    "name",
    "successors",
    "Station",
    "allowed stations",
    "sd",
    "time A",
    "time B (min)",
    "seq",
    "From",
    "",
]
VALUES = [
    "",
    "1",
    "2",
    "3",
    "0",
    "-1",
    "1,2",
    "1.2",
    "1-3",
    "2:30",
    "1e999",
    "1e-99",
    "nan",
    "5 min",
    "Total",
    '["1"]',
    "²",
]
CELLS = st.sampled_from(VALUES) | st.text(max_size=4)
TABLES = st.tuples(st.lists(st.sampled_from(TITLES), max_size=4), st.lists(st.lists(CELLS, max_size=6), max_size=4))
SAMPLES = [PLAIN.encode(), ALB.encode(), b"3\n4\n5\n6\n1,3\n-1,-1\n", b'{"tasks": [{"id": "a", "time": 1}]}']


def gives_a_line_or_a_clear_error(content):
    try:
        line = read_line(content).line
    except InvalidInput as error:
        assert error.faults
        assert all(fault.code and fault.detail and fault.model_dump_json() for fault in error.faults)
    else:
        assert line.tasks
        assert line.model_validate_json(line.model_dump_json()) == line


@st.composite
def damaged(draw, samples):
    content = bytearray(draw(st.sampled_from(samples)))
    for _ in range(draw(st.integers(1, 4))):
        offset = draw(st.integers(0, len(content)))
        content[offset : offset + draw(st.integers(0, 3))] = draw(
            st.binary(max_size=3) | st.sampled_from(VALUES).map(str.encode)
        )
    return bytes(content)


@settings(max_examples=5 * settings().max_examples)
@given(content=st.binary() | damaged(SAMPLES))
def test_any_bytes(content):
    gives_a_line_or_a_clear_error(content)


@settings(max_examples=5 * settings().max_examples)
@given(table=TABLES, delimiter=st.sampled_from(",;\t"))
def test_any_table(table, delimiter):
    text, (titles, rows) = io.StringIO(), table
    numbered = ([number, *row] for number, row in enumerate(rows, start=1))
    csv.writer(text, delimiter=delimiter).writerows([["id", "time", *titles], *numbered])
    gives_a_line_or_a_clear_error(text.getvalue().encode())


@settings(max_examples=settings().max_examples // 2)
@given(content=damaged([QUIRKS[kind] for kind in ("xlsx", "xls", "ods")]))
def test_any_damaged_workbook(content):
    gives_a_line_or_a_clear_error(content)


@settings(max_examples=settings().max_examples // 2)
@given(
    name=st.sampled_from(["Arcs", "Together", "Models", "Settings"]),
    titles=st.sampled_from([["From", "To"], ["Model", "Share"], ["Cycle time"], []]),
    rows=st.lists(st.lists(st.sampled_from([*VALUES, 4, 6, 7, 4.6, True, "A", "B"]), max_size=3), max_size=3),
)
def test_any_side_sheet(name, titles, rows):
    tasks = [["id", "time A", "time B"], [4, 1, 2], [6, 1, 2], [7, 1, 2]]
    gives_a_line_or_a_clear_error(xlsx(Tasks=tasks, **{name: [titles, *rows]}))


@pytest.mark.parametrize("table", ["id,time,sd\n1,2,1e999\n", "id,time,qty\n1,1e999,2\n"])
def test_a_number_beyond_floating_point_is_refused_by_name(table):
    with pytest.raises(InvalidInput, match="task 1"):
        read_line(table.encode(), options=ReadOptions(quantity_column=["qty"]) if "qty" in table else ReadOptions())
