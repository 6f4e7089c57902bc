"""A table is read correctly, or a question offers the right reading. A clean one gets no question."""

import functools
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from balancing import Unreadable, read_files, read_line
from balancing.model.summary import summarise
from tests.support.answering import answers, reading_of
from tests.support.habits import Dressed, essence
from tests.support.sheets import ods, xls, xlsx


@pytest.fixture(scope="module", autouse=True)
def _unpack_each_workbook_once():
    run = functools.lru_cache(8)(functools.partial(subprocess.run, capture_output=True))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(subprocess, "run", lambda command, input, **_: run(tuple(command), input=input))
        yield


def assert_right_or_offered(dressed):
    def distance(line):
        actual, truth = essence(line), dressed.truth
        shared = actual.keys() & truth.keys()
        wrong = sum(
            value != expected for task in shared for value, expected in zip(actual[task], truth[task], strict=True)
        )
        return 3 * len(actual.keys() ^ truth.keys()) + wrong

    assert answers(dressed.files, distance) is not None, dressed.habits


@settings(max_examples=2 * settings().max_examples)
@given(seed=st.integers(0, 10**6))
def test_a_known_line_in_any_habits_as_csv(seed):
    assert_right_or_offered(Dressed(seed, is_workbook=False))


@pytest.mark.slow
@settings(max_examples=settings().max_examples // 2)
@given(seed=st.integers(0, 10**6))
def test_a_known_line_in_any_habits_as_a_workbook(seed):
    assert_right_or_offered(Dressed(seed, is_workbook=True))


THREE = "id,time\nA,5\nB,6\nC,7\n"
ROWS = [["id", "time"], ["A", 5], ["B", 6], ["C", 7]]
STUDY = [
    ["Element", "Observations", None, None, "Rating"],
    [None, 1, 2, 3],
    ["Pick", 9, 10, 11, 1.1],
    ["Put", 19, 20, 21, 1],
]

# Each has the files' contents, and then the line's tasks, arcs and total time.
CLEAN = {
    "columns of no account": (["Task,Time,Part number,Cost,Notes\n1,5,001,3.5,x\n2,7,417,1,\n3,12,093,1,\n"], 3, 0, 24),
    "a time that happens to be a sum": (["Task,Time,Predecessors\n1,4,\n2,6,1\n3,10,2\n4,20,3\n5,3,\n"], 5, 3, 43),
    "running totals": (["id,time,cumulative,% of total\n1,10,10,20%\n2,15,25,30%\n3,25,50,50%\n"], 3, 0, 50),
    "a bulletin": (
        ["No,Operation,SMV,Target/hr,Manpower\n1,Hem,0.3,200,0.6\n2,Set,0.5,120,1.0\n3,Seam,0.8,75,1.6\n"],
        3,
        0,
        1.6,
    ),
    "one time in two units": (["Task,Time (s),Time (min)\nA,30,0.5\nB,90,1.5\nC,60,1\n"], 3, 0, 180),
    "a standard time worked out": (
        [
            "Element,Observed time,Rating,Normal time,Allowance,Standard time\n"
            "Pick,10,1.1,11,0.1,12.1\nPlace,20,0.9,18,0.1,19.8\nPress,5,1,5,0.2,6\n"
        ],
        3,
        0,
        37.9,
    ),
    "a product of two columns": (["Op,Unit time,Qty,Ext. time\n10,3,2,6\n20,4,1,4\n30,2,3,6\n"], 3, 0, 16),
    "setup beside run time": (["Op,Setup time,Run time\n10,30,2\n20,15,3\n"], 2, 0, 5),
    "tasks across the columns": (["Vorgang;A;B;C\nDauer [s];5;6;7\nVorgänger;-;A;A,B\n"], 3, 3, 18),
    "arcs under the tasks": ([THREE + "\nFrom,To\nA,B\nB,C\n"], 3, 2, 18),
    "arcs in a second file": ([THREE, "from,to\nA,B\nB,C\n"], 3, 2, 18),
    "arcs in the first file": (["Task,Predecessors\nA,\nB,A\nC,A;B\n", THREE], 3, 3, 18),
    "two halves": (["id,time,pred\nA,5,\nB,6,A\n", "id,time,pred\nC,7,B\nD,8,C\n"], 4, 3, 26),
    "units in number formats": (
        [xlsx(formats={"B2": '0.0 "min"', "B3": '0 "s"'}, S=[ROWS[0], ["A", 1.5], ["B", 6]])],
        2,
        0,
        96,
    ),
    "formulas never calculated": (
        [xlsx(S=[["Task", "Each", "Qty", "Time"], ["A", 5, 2, "=B2*C2"], ["B", 6, 1, "=ROUND(B3*C3,1)"]])],
        2,
        0,
        16,
    ),
    "a merged id": (
        [
            xlsx(
                merged=["A3:A4", "B3:B4"],
                S=[["id", "time", "pred"], ["A", 5], ["C", 7, "A"], [None, None, "B"], ["B", 6]],
            )
        ],
        3,
        2,
        18,
    ),
    "another program's JSON": (
        ['{"operations":[{"id":1,"duration":5},{"id":2,"duration":6}],"precedence":[[1,2]]}'],
        2,
        1,
        11,
    ),
    "minutes.seconds": (["Task,Time (min.sec)\nA,1.30\nB,0.45\nC,2.05\n"], 3, 0, 260),
    "minutes for a hundred": (["Task,Time (min/100 pcs)\nA,50\nB,100\nC,25\n"], 3, 0, 1.75),
    "hours for a thousand": (["Task,Hours per 1000\nA,5\nB,10\n"], 2, 0, 0.015),
    "hundredths of a minute": (["Task,Time (min/100)\nA,50\nB,25\n"], 2, 0, 75),
    "marks for seconds": (['Task;Time\nA;1\'30"\nB;45"\n'], 2, 0, 135),
    "a ditto mark": ([xlsx(S=[["id", "time", "pred"], ["A", 5], ["B", 6, "A"], ["C", '"', '"']])], 3, 2, 17),
    "a second block in minutes": (["Task,Time (s)\nA,30\nB,45\nC,20\n\nTask,Time (min)\nD,0.5\nE,1\n"], 5, 0, 185),
    "subtotals by station": (
        ["Station,Task,Time\n1,Pick,5\n1,Place,7\n1 Total,,12\n2,Screw,10\n2 Total,,10\nGrand Total,,22\n"],
        3,
        0,
        22,
    ),
}
READ = {
    "a task called Total": (
        ["Task,Name,Time\n1,Pick,5\n2,Put,10\n3,Total leak test,15\n4,Pack,8\n5,Tag,3\n"],
        5,
        0,
        41,
    ),
    "figures under the table": (
        ["Task,Time,Predecessors\n1,12,\n2,8,1\nTotal,20,\nCycle time,15,\nEfficiency,67%,\n"],
        2,
        1,
        20,
    ),
    "sections": (["No,Operation,SAM\n,Front,0.8\n1,Hem,0.3\n2,Set,0.5\n,Back,1\n3,Join,0.4\n4,Sew,0.6\n"], 4, 0, 1.8),
    "an outline": (
        ["WBS,Name,Duration,Predecessors\n1,Frame,5,\n1.1,Cut,2,\n1.2,Weld,3,1.1\n2,Finish,4,1\n2.1,Paint,4,\n"],
        3,
        2,
        9,
    ),
    "links to row numbers": (["Operation,Time,Predecessors\nPick part,5,\nPlace part,6,1\nTest,7,2\n"], 3, 2, 18),
    "readings under one title": ([xlsx(merged=["A1:A2", "B1:D1", "E1:E2"], S=STUDY)], 2, 0, 31),
}
ASKED = {
    "pieces an hour": (["Task,Pcs/hr\nA,120\nB,60\nC,240\n"], 3, 0, 105),
    "an outline without ids": (
        ["Task Name,Duration,Predecessors\nLamp,18,\n  Cut,5,\n  Weld,6,2\n  Pack,7,3\n"],
        3,
        2,
        18,
    ),
    "a watch that runs on": (["Element,Cycle 1,Cycle 2\nPick,10,52\nPlace,30,73\nScrew,41,84\n"], 3, 0, 42),
    "running totals alone": (["Task,Cumulative time (s)\nA,10\nB,30\nC,41\n"], 3, 0, 41),
    "a start and an end": (["Task,Start,End\nA,0,12\nB,15,23\n"], 2, 0, 20),
    "a missed reading": (["Element,1,2,3\nPick,10,11,12\nPlace,20,M,22\n"], 2, 0, 32),
    "a slip in a reading": (["Element,Obs 1,Obs 2,Obs 3\nPick,20,21,210\nPlace,10,11,12\n"], 2, 0, 32),
    "frequencies in words": (
        ["Task,Time,Frequency\nFit,12,every cycle\nBox,60,every 20\nCheck,30,1 in 10\n"],
        3,
        0,
        18,
    ),
    "every so many": (["Task,Time,Every n pcs\nFit,12,1\nBox,60,20\nCheck,30,10\n"], 3, 0, 18),
    "ticks for models": (["Task,Time,Model A,Model B\nPick,10,x,x\nRoof,30,,x\nPack,12,x,x\n"], 3, 0, 37),
    "counts for models": (["Task,Time,X100,X200\nPick,10,1,1\nRoof,30,0,1\nPack,12,1,1\n"], 3, 0, 37),
    "idle time in a load chart": (
        ["Task,Time,Station\nPick,5,1\nIdle time,3,1\nScrew,10,2\nIdle time,5,2\n"],
        2,
        0,
        15,
    ),
    "unknown words": (
        ["Vaihe;Kuvaus;Kesto;Edeltäjät\nA;Nosta runko;12;\nB;Kiinnitä kansi;8;A\nC;Testaa laite;10;A,B\n"],
        3,
        3,
        30,
    ),
    "an unknown quantity": (["Művelet,Idő,Darab\nA,12,1\nB,4,6\nC,15,1\n"], 3, 0, 51),
    "one unit in twenty": (["Task,Time,Frequency\nA,10,1\nB,60,20\nC,15,1\n"], 3, 0, 28),
    "a routing": (
        ["VORNR;LTXA1;BMSCH;VGW01;VGE01;VGW02;VGE02\n0010;Cut;100;30;MIN;20;MIN\n0020;Weld;10;15;MIN;0,5;H\n"],
        2,
        0,
        192,
    ),
    "figures without a gap": (
        ["Task,Time,Predecessors\nA,12,\nB,8,A\nC,10,B\nLine rate,120,\nHeadcount,2,\n"],
        3,
        2,
        30,
    ),
    "overlapping links": (['ID,Duration,Predecessors\n1,2 hrs,\n2,1 day,1SS\n3,3 hrs,"1FS,2FF+2 hrs"\n'], 3, 3, 13),
    "no header": (["A,12,\nB,8,A\nC,10,B\n"], 3, 2, 30),
    "a matrix in a second file": ([THREE, ",A,B,C\nA,0,1,0\nB,0,0,1\nC,0,0,0\n"], 3, 2, 18),
    "a row for each model": (["Model,Task,Time\nA,1,5\nA,2,6\nB,1,7\nB,2,8\n"], 2, 0, 13),
    "obsolete rows": (["Op,Time,Status\n10,5,Active\n20,6,Obsolete\n30,7,Active\n"], 2, 0, 12),
    "two tables": (["Lamp\nTask,Time\n1,5\n2,6\n\nFan\nTask,Time\n1,7\n2,8\n"], 2, 0, 11),
    "an allowance for the sheet": (["Allowance,10%\n\nTask,Observed time\nA,10\nB,20\n"], 2, 0, 33),
    "a hidden row in XLS": ([xls(ROWS, hidden=[2])], 2, 0, 12),
    "a struck row in XLS": ([xls(ROWS, struck=[3])], 2, 0, 11),
    "a hidden row in ODS": ([ods(ROWS, hidden=[1])], 2, 0, 13),
}


def as_files(contents):
    return [(None, content.encode() if isinstance(content, str) else content) for content in contents]


def figures(line):
    summary = summarise(line)
    return [summary.tasks, summary.arcs, round(summary.total_time, 6)]


@pytest.mark.parametrize("kind", CLEAN | READ)
def test_a_table_whose_meaning_is_plain_needs_no_answer(kind):
    contents, *right = (CLEAN | READ)[kind]
    imported = read_files(as_files(contents))
    assert figures(imported.line) == right
    assert kind in READ or imported.questions == []


@pytest.mark.parametrize("kind", ASKED)
def test_a_doubt_has_the_right_answer_among_its_choices(kind):
    contents, *right = ASKED[kind]
    assert answers(as_files(contents), lambda line: int(figures(line) != right)) is not None
    imported, questions = reading_of(as_files(contents), {})
    assert imported is None or {question.detail for question in questions} <= set(imported.warnings)


@pytest.mark.parametrize(
    "content",
    [
        "Task,Time,Station\nA,12,OP10\nB,8,OP10\nC,10,OP20\n",
        "Task,Station 1,Station 2\nA,12,\nB,8,\nC,,10\n",
        "Task,Time,Station 1,Station 2\nA,12,x,\nB,8,x,\nC,10,,x\n",
        "Operation,Time\nStation 1,\nPick part,5\nPlace part,6\nStation 2,\nTest,7\n",
        "Station,Task,Time\n1,A,5\n,B,6\n2,C,7\n",
    ],
)
def test_each_way_to_give_todays_stations(content):
    stations = [1, 1, 2]
    assert (
        answers(as_files([content]), lambda line: int(list(line.current_stations().values()) != stations)) is not None
    )


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("Task,Time,Frequency\nFit,12,1\nBox,60,20-Jan\nCheck,30,10-Jan\n", "time_factors"),
        ("Task,Time,Station\nA,5,1L\nB,6,1R\nC,7,2L\n", "station_sides"),
    ],
)
def test_what_cannot_be_used_is_not_passed_over(content, code):
    assert [question.code for question in read_line(content.encode()).questions] == [code]


def test_the_columns_of_a_plant_are_read_and_the_rest_is_kept():
    content = (
        b"Task,Time,Side,Zone,Crew,Tool,Type,Space (m2),Part\nA,5,L,front,2,Press; Gun,VA,1.5,0041\nB,6,E,,1,-,NVA,2,\n"
    )
    assert read_line(content).line.tasks[0].model_dump(exclude_defaults=True, mode="json") == {
        "id": "A",
        "time": 5,
        "side": "left",
        "area": "front",
        "crew": 2,
        "equipment": ["Press", "Gun"],
        "category": "VA",
        "uses": {"space": 1.5},
        "attributes": {"Part": "0041"},
    }


def test_a_roster_sheet_gives_paces_own_times_and_inabilities():
    people = [["Name", "Pace", "A", "B"], ["P", 0.9, 4, None], ["Q", None, None, "x"]]
    first, second = read_line(xlsx(Tasks=ROWS, Roster=people)).line.roster
    assert (float(first.pace), first.times, second.cannot) == (0.9, {"A": 4}, ["B"])


def test_a_refusal_gives_one_cause_once():
    rows = "".join(f"{task},{task} pieces\n" for task in range(1, 245))
    with pytest.raises(Unreadable) as refusal:
        read_line(f"id,time\n{rows}".encode())
    assert len(refusal.value.faults) <= 3
    assert "more" in str(refusal.value)
