import csv
import io
import zipfile
from html.parser import HTMLParser
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancing import InvalidInput, Proposal, ReadOptions, evaluate, export, parse_line, read_line
from balancing.formats.writing.tables import template_csv
from balancing.formats.writing.workbooks import template_xlsx
from tests.support.lines import CREW, EQUIPPED, SIDED, balance_of, small_lines
from tests.support.plant_cases import KINDS, MULTI_MANNED_KINDS, plant_case

TEXTS = [
    "=1+1", "@SUM(A1)", "+x", "-x", "'=x", "<script>alert(1)</script>", '"><b>', "<r>x</r>", "a;b", "4,6", "4.6", "010",
    "10", "none", "0", "-", "Total", "id", "a\nb", "1-3",
    "日本", "{{7*7}}", "http://x", "_x0041_", " padded ", "A", "a",
]  # fmt: skip


def balance_in_pairs(line):
    return evaluate(line, Proposal(assignment={task.id: 1 + index // 2 for index, task in enumerate(line.tasks)}))


def line_named(ids):
    tasks = [{"id": task, "name": task, "time": 2, "predecessors": ids[:index][-2:]} for index, task in enumerate(ids)]
    return parse_line({"name": ids[0], "time_unit": "s", "tasks": tasks})


def task_facts(line, stations):
    times = dict(zip(line.position, line.exact.by_model if line.models else line.exact.planning, strict=True))
    return {
        task.id: (
            [time * line.exact.model_tick for time in times[task.id]] if line.models else task.time,
            set(task.predecessors),
            set(task.allowed_stations or ()),
            stations[task.id],
        )
        for task in line.tasks
    }


def assert_imports_again(line, format):
    balance = balance_in_pairs(line)
    again = read_line(export(line, balance, format)).line
    assert task_facts(again, again.current_stations()) == task_facts(line, balance.assignment)
    assert (again.models, again.time_unit) == (line.models, line.time_unit)
    assert [sorted(map(sorted, groups)) for groups in (again.together, again.apart)] == [
        sorted(map(sorted, groups)) for groups in (line.together, line.apart)
    ]


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@settings(max_examples=settings().max_examples // 3)
@given(data=small_lines(restricted=True) | small_lines(mixed=True))
def test_an_export_imports_again(format, data):
    try:
        line = parse_line(data)
    except ValueError:  # The restrictions that were drawn contradict each other.
        return
    assert_imports_again(line, format)


@pytest.mark.parametrize("format", ["csv", "xlsx"])
@settings(max_examples=settings().max_examples // 2)
@given(
    ids=st.lists(st.sampled_from([text for text in TEXTS if text == text.strip()]), min_size=2, max_size=6, unique=True)
)
def test_awkward_ids_import_again(format, ids):
    assert_imports_again(line_named(ids), format)


def test_no_text_becomes_a_formula_or_a_link():
    line = line_named(TEXTS)
    cells = [
        cell
        for row in csv.reader(io.StringIO(export(line, balance_in_pairs(line), "csv").decode("utf-8-sig")))
        for cell in row
    ]
    assert [cell for cell in cells if cell.startswith(("=", "+", "-", "@"))] == []
    book = openpyxl.load_workbook(io.BytesIO(export(line, balance_in_pairs(line), "xlsx")))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert "=1+1" in [cell.value for cell in cells]
    assert [cell for cell in cells if cell.data_type == "f" or cell.hyperlink] == []


def test_the_workbook_has_its_sheets_and_a_native_chart():
    line = line_named(["a", "b", "c"])
    content = io.BytesIO(export(line, balance_in_pairs(line), "xlsx"))
    assert openpyxl.load_workbook(content).sheetnames == ["Stations", "Tasks", "Metrics"]
    assert b"Stations!$B$2:$B$3" in zipfile.ZipFile(content).read("xl/charts/chart1.xml")


@pytest.mark.parametrize("format", ["svg", "diagram"])
def test_no_text_becomes_markup_in_a_picture(format):
    line = line_named([*TEXTS, "bell\x07"])
    picture = ElementTree.fromstring(export(line, balance_in_pairs(line), format))
    assert {element.tag.partition("}")[2] for element in picture.iter()} <= {
        "svg",
        "title",
        "rect",
        "text",
        "g",
        "path",
        "marker",
    }
    assert "<script>alert(1)</script>" in "".join(picture.itertext())


def test_the_report_has_a_sheet_for_each_station_and_no_markup_of_the_users():
    line, tags, parser = line_named(TEXTS), [], HTMLParser()
    parser.handle_starttag = lambda tag, _: tags.append(tag)
    parser.feed(export(line, balance_in_pairs(line), "html").decode())
    assert tags.count("section") == len(balance_in_pairs(line).stations)
    assert not {"script", "b", "r"} & set(tags)


def test_the_templates_import_once_filled_in():
    book, content = openpyxl.load_workbook(io.BytesIO(template_xlsx())), io.BytesIO()
    book["Tasks"].append(["010", "Fit", 12.5])
    book.save(content)
    for filled in (content.getvalue(), template_csv() + b"010,Fit,12.5,,,,\r\n"):
        imported = read_line(filled)
        assert [(task.id, task.name, task.time) for task in imported.line.tasks] == [("010", "Fit", 12.5)]
        assert (imported.line.time_unit, imported.warnings) == ("s", [])


STAFFED = {
    "copies": (EQUIPPED, {"layout": "u", "cycle_time": 10, "parallel": {"max": 2}}),
    "people": (EQUIPPED | {"roster": CREW}, {"layout": "u"}),
}


def staffed_export(kind, format):
    line, fields = STAFFED[kind]
    return export(parse_line(line), balance_of(line, [1, 2, 1], **fields), format)


def comparable_fields(line):
    """Return the line as data, without its name, the order of its lists, or the current stations that exports set."""
    data = line.model_dump(mode="json", exclude={"name": True, "tasks": {"__all__": {"current_station"}}})
    lists = ("predecessors", "allowed_stations")
    tasks = {task["id"]: task | {name: sorted(task[name] or ()) for name in lists} for task in data["tasks"]}
    people = [person | {"cannot": sorted(person["cannot"])} for person in data["roster"]]
    groups = {kind: sorted(map(sorted, data[kind])) for kind in ("together", "apart")}
    return data | groups | {"tasks": tasks, "roster": people}


def assert_imports_whole(line, balance, format, asked=()):
    content = export(line, balance, format.removesuffix(" in words"), in_words="words" in format)
    imported = read_line(content, ReadOptions(layout="u" if balance.returning else "straight"))
    assert comparable_fields(imported.line) == comparable_fields(line)
    assert imported.line.current_stations() == balance.assignment
    assert [question.code for question in imported.questions] == list(asked)


@pytest.mark.parametrize("format", ["csv", "xlsx", "xlsx in words"])
@pytest.mark.parametrize("kind", STAFFED)
def test_a_plant_imports_again_whole(kind, format):
    line, fields = STAFFED[kind]
    assert_imports_whole(parse_line(line), balance_of(line, [1, 2, 1], **fields), format)


@pytest.mark.parametrize("format", ["csv", "xlsx", "xlsx in words"])
def test_a_two_sided_line_imports_again_whole(format):
    assert_imports_whole(parse_line(SIDED), balance_of(SIDED, [1, 1, 1], layout="two_sided"), format)


@settings(max_examples=2 * settings().max_examples)
@given(seed=st.integers(0, 2**32), kind=st.sampled_from(KINDS + MULTI_MANNED_KINDS))
def test_every_kind_of_line_imports_again_whole(seed, kind):
    given_line, request = plant_case(seed, kind, mixing=0.5)
    try:
        line = parse_line(given_line)
    except InvalidInput:  # The restrictions that were drawn contradict each other.
        return
    terms = {name: request[name] for name in ("layout", "max_operators") if name in request}
    balance = balance_of(given_line, [1] * len(line.tasks), **terms)
    assert_imports_whole(line, balance, "csv" if seed % 8 else "xlsx")


@pytest.mark.parametrize("format", ["csv", "xlsx", "xlsx in words"])
def test_the_callers_own_columns_come_back_whatever_they_are_called(format):
    titles = [
        "Qty",
        "id",
        "time",
        "Description",
        "Predecessors",
        "uses: space",
        "Unit",
        "=1+1",
        "attribute: x",
        "Product",
    ]
    values = ["2", "007", "1,5", "=A1", "bell\x07", "x" * 900, "Total", "a\nb", "-", "1e3"]
    tasks = [
        {"id": f"t{index}", "time": 1 / (3 + index), "category": "=VA"}
        | {"attributes": dict(zip(titles, values[index:] + values[:index], strict=True))}
        for index in range(4)
    ]
    line = parse_line({"tasks": tasks})
    assert_imports_whole(
        line, balance_in_pairs(line), format, ["time_factors"]
    )  # A user may have added Qty after the export.


def test_tables_say_who_does_what_with_what_and_on_which_leg():
    rows = list(csv.DictReader(io.StringIO(staffed_export("people", "csv").decode("utf-8-sig"))))
    cells = [
        [row[name] for name in ("id", "station_name", "done_by", "leg", "equipment", "uses: space")] for row in rows
    ]
    assert cells[1:] == [["3", "'=ST<010>", "<B>", "back", "saw", "2"], ["2", "", "A", "out", "saw", ""]]
    content = io.BytesIO(staffed_export("copies", "xlsx"))
    header, _, second = openpyxl.load_workbook(content)["Stations"].values
    assert {"Load": 20, "Operators": 2, "Cycle": 10}.items() <= dict(zip(header, second, strict=True)).items()
    assert b"Stations!$H$2:$H$3" in zipfile.ZipFile(content).read("xl/charts/chart1.xml")


@pytest.mark.parametrize(("kind", "caption"), [("copies", "2 operators"), ("people", "<B>")])
def test_the_chart_shows_each_operators_time_and_draws_a_u_as_a_u(kind, caption):
    picture = ElementTree.fromstring(staffed_export(kind, "svg"))
    assert {caption, "=ST<010>"} <= {text.text for text in picture.iterfind(".//{*}text")}
    tops = [float(block.get("y")) for block in picture.find("{*}g").iterfind("{*}rect")]
    assert min(tops) == tops[-1] == -400
    legs = picture.find("{*}g[@class='u-line']").iterfind("{*}text")
    height = {text.text: float(text.get("y")) for text in reversed(list(legs))}
    assert height["1"] == height["2"] < height["3"]
    assert b"#b3261e" not in staffed_export(kind, "diagram")
    assert b"on the way back" in staffed_export(kind, "html")


def two_sided_export(format):
    return export(parse_line(SIDED), balance_of(SIDED, [1, 1, 1], layout="two_sided"), format)


def test_tables_say_who_does_each_task_and_when():
    rows = csv.DictReader(io.StringIO(two_sided_export("csv").decode("utf-8-sig")))
    assert [[row[name] for name in ("id", "operator", "operator_side", "start", "end", "area")] for row in rows] == [
        ["1", "1; 2", "left; right", "0", "2", ""],
        ["2", "1", "left", "2", "6", "'=<roof>"],
        ["3", "2", "right", "6", "9", ""],
    ]
    assert list(openpyxl.load_workbook(io.BytesIO(two_sided_export("xlsx")))["Schedule"].values)[-1] == (
        1,
        2,
        "right",
        "3",
        6,
        9,
        None,
    )


def test_the_gantt_chart_shows_the_wait_and_each_operator_gets_a_sheet():
    picture = ElementTree.fromstring(two_sided_export("svg"))
    assert [wait.findtext("{*}title") for wait in picture.iterfind(".//*[@class='wait']")] == ["Waits 4 for 2 to end"]
    left, right = two_sided_export("html").decode().split("<section>")[1:]
    assert ("Wait for 2 to end" in left, "Wait for 2 to end" in right) == (False, True)
    assert "together with right" in left
    assert "=&lt;roof&gt;" in left
