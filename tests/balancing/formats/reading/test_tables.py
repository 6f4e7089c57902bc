"""Each quirk is one way to write the same three tasks."""

from datetime import date, time

import pytest

from balancing import ReadOptions, read_line
from tests.support.lines import faults_of
from tests.support.sheets import ods, xls, xlsx

HEADER = ["id", "time", "predecessors"]
ROWS = [[4, 12.5, ""], [6, 90, ""], [7, 3, "4;6"]]
RIGHT = [("4", 12.5, []), ("6", 90, []), ("7", 3, ["4", "6"])]
PLAIN = 'id,time,predecessors\n4,12.5,\n6,90,\n7,3,"4,6"\n'


def read(content, **options):
    return read_line(content.encode() if isinstance(content, str) else content, ReadOptions(**options))


def tasks(content, **options):
    return [(task.id, task.time, task.predecessors) for task in read(content, **options).line.tasks]


QUIRKS = {
    "plain": PLAIN,
    "byte-order mark and CRLF": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "old Mac line ends": PLAIN.replace("\n", "\r"),
    "UTF-16": PLAIN.encode("utf-16"),
    "UTF-16 without a mark": PLAIN.encode("utf-16-le"),
    "tabs and capitals": "ID\tTIME\tPREDECESSORS\n4\t12.5\t\n6\t90\t\n7\t3\t4 6\n",
    "decimal commas": "id;time;predecessors\n4;12,5;\n6;90;\n7;3;4,6\n",
    "Excel's separator hint": "sep=|\nid|time|predecessors\n4|12.5|\n6|90|\n7|3|4, 6\n",
    "title, gaps and a total": "Line 3,,\n\n" + PLAIN.replace("6,90", ",,\n6,90") + "Total,105.5,\n",
    "a total without a label": PLAIN + ",105.5,\n",
    "a total in other words": PLAIN + "Total line time:,105.5,\n",
    "a numbered total": "id,name,time,predecessors\n4,a,12.5,\n6,b,90,\n7,c,3,4;6\n8,Σ,105.5,\n",
    "a total that sums the stations too": "id,time,pred,station\n4,12.5,,1\n6,90,,2\n7,3,4;6,2\nTotal,105.5,,5\n",
    "a row of units for every column": "id,time,pred,mass\n-,s,-,kg\n4,12.5,,1\n6,90,,2\n7,3,4;6,2\n",
    "capitals without seams": "TASKID,AVERAGETIME,STANDARDDEVIATION,DIRECTPREDECESSORS\n4,12.5,2,\n6,90,3,\n7,3,2,4;6",
    "a subtotal": PLAIN.replace("7,3", "Sum of frame work,102.5,\n7,3"),
    "a row of units": PLAIN.replace("\n", "\n,[s],\n", 1),
    "full-width digits": "id,time,predecessors\n4,１２．５,\n6,90,\n7,3,４、６\n",
    "arcs beside the tasks": "id,time,,From,To\n4,12.5,,4,7\n6,90,,6,7\n7,3,,,\n",
    "words for none": "id,time,predecessors\n4,12.5,none\n6,90,-\n7,3,4 and 6\n",
    "brackets": 'id,time,predecessors\n4,12.5,[]\n6,90,[]\n7,3,"[4, 6]"\n',
    "clock text": "id,time,predecessors\n4,0:12.5,\n6,0:01:30,\n7,0:03,4;6\n",
    "units in cells": "id,time,predecessors\n4,12.5 s,\n6,1.5 min,\n7,3s,4;6\n",
    "successors": "id,time,Next Operation No.\n4,12.5,7\n6,90,7\n7,3,\n",
    "names as predecessors": "id,name,time,Blocked By\n4,Cut,12.5,\n6,Bend,90,\n7,Weld,3,Cut; Bend\n",
    "a row for each predecessor": "id,time,predecessors\n4,12.5,\n6,90,\n7,3,4\n,,6\n",
    "xlsx": xlsx(Tasks=[HEADER, *ROWS]),
    "xls": xls([HEADER, *ROWS]),
    "ods": ods([HEADER, *ROWS]),
    "a list that became a number": xlsx(Tasks=[HEADER, *ROWS[:2], [7, 3, 4.6]]),
    "time cells": xlsx(Tasks=[HEADER, [4, time(0, 0, 12, 500_000)], [6, time(0, 1, 30)], [7, time(0, 0, 3), "4;6"]]),
    "notes first": xlsx(Notes=[["Read me"], ["Measured in May"]], Tasks=[HEADER, *ROWS]),
    "an arc sheet": xlsx(Tasks=[row[:2] for row in [HEADER, *ROWS]], Arcs=[["From node", "To node"], [4, 7], [6, 7]]),
    "arcs in one cell": xlsx(Tasks=[row[:2] for row in [HEADER, *ROWS]], Precedence=[["4 -> 7"], ["6;7"]]),
}


@pytest.mark.parametrize("quirk", QUIRKS)
def test_a_quirk_is_read_correctly(quirk):
    assert tasks(QUIRKS[quirk]) == RIGHT


@pytest.mark.parametrize(
    ("header", "encoding", "unit"),
    [
        ("Arbeitsgang;Zeit [Sek.];Vorgänger", "cp1252", "s"),
        ("Tarea;Duración (min);Predecesoras", "cp1252", "min"),
        ("Tâche;Durée (s);Prédécesseurs", "mac_roman", "s"),
        ("Attività;Durata;Predecessori", "cp1252", None),
        ("İş Elemanı;İşlem Süresi;Öncüller", "cp1254", None),
        ("工序;作业时间（秒）;紧前工序", "gb18030", "s"),
        ("作業番号;作業時間(秒);先行作業", "cp932", "s"),
        ("요소작업;작업시간(초);선행작업", "cp949", "s"),
        ("op_code;durationSec;Preds", "ascii", "s"),
        ("OP_CODE;DURATIONSEC;PREDS", "ascii", "s"),
        ("id;time_in_mins;Dependency", "ascii", "min"),
    ],
)
@pytest.mark.parametrize("is_legacy", [False, True])
def test_headers_in_many_languages_and_code_pages(header, encoding, unit, is_legacy):
    content = f"{header}\n4;12,5;\n6;90;\n7;3;4,6\n".encode(encoding if is_legacy else "utf-8")
    assert tasks(content) == RIGHT
    assert read(content).line.time_unit == unit


def test_ids_keep_their_leading_zeros():
    assert tasks("id,time,predecessors\n0010,1,\n0020,2,10\n") == [("0010", 1, []), ("0020", 2, ["0010"])]


def test_the_reading_says_what_was_used_and_what_was_not():
    imported = read(
        xlsx(Plan=[["Takt time (min)", 2], [], ["Job", "Cost", "Time (s)", "Preds"], [1, 9, 5], ["Sum", 9, 5]])
    )
    assert imported.reading.model_dump(exclude_none=True) == {
        "format": "xlsx",
        "sheet": "Plan",
        "sheets": ["Plan"],
        "header_row": 3,
        "headers": ["Job", "Cost", "Time (s)", "Preds"],
        "columns": {"id": ["Job"], "time": ["Time (s)"], "predecessors": ["Preds"]},
        "ignored_columns": ["Cost"],
        "skipped_rows": [5],
        "rows": {"note": [1], "header": [3], "total": [5]},
        "tasks_in": "rows",
        "recipe": "Time (s)",
        "side_sheets": {},
        "suggested_from": {"cycle_time": "Plan!B1"},
        "time_unit": "s",
        "precedence": ["column Preds"],
    }
    assert imported.suggested.cycle_time == 120


def test_columns_for_models_stations_and_deviations():
    content = "id,time basic,time sport,Station,Allowed stations,Std dev\nA,10,14,S2,1-3; 5,1.5\nB,,4,S1,,\n"
    first, second = read(content).line.tasks
    assert (first.times, second.times) == ({"basic": 10, "sport": 14}, {"sport": 4})
    assert (first.current_station, first.allowed_stations, first.time_sd) == (2, [1, 2, 3, 5], 1.5)


@pytest.mark.parametrize("header", ["TIME (S): A [SHARE 3]", "time （s）: A ［share 3］"])
def test_a_retyped_header_of_an_export_keeps_its_share(header):
    line = read(f"id,{header},time (s): B [share 1]\nx,4,8\n").line
    assert ([(model.name, model.share) for model in line.models], line.time_unit) == ([("A", 3), ("B", 1)], "s")


def test_models_under_a_title_that_spans_them():
    content = xlsx(Plan=[["Task", "Time (s)", None, "Preds"], [None, "Basic", "Sport"], ["A", 3, 4]])
    assert read(content).line.tasks[0].times == {"Basic": 3, "Sport": 4}


def test_a_row_that_may_be_a_total_or_a_task_is_asked_about():
    imported = read(content := "id,time\nA,1\nB,2\nC,3\nD,5\nAll,11\n")
    (question,) = imported.questions
    assert {len(read(content, **choice.options).line.tasks) for choice in question.choices} == {4, 5}


def test_sequence_numbers_give_precedence_only_on_request():
    content = "operation,sequence_id,time_in_mins\nCut,1,2\nBend,2,3\nDrill,2,4\nWeld,3,5\n"
    assert [predecessors for _, _, predecessors in tasks(content)] == [[]] * 4
    assert [task[2] for task in tasks(content, precedence="sequence")] == [[], ["Cut"], ["Cut"], ["Bend", "Drill"]]


def test_the_caller_overrides_sheet_columns_unit_and_decimal_mark():
    content = xlsx(Old=[HEADER, *ROWS], New=[["VORNR", "VGW01", "VGW02"], ["0010", 5, "1,250"]])
    options = {"sheet": "new", "time_column": ["VGW02"], "time_unit": "min", "decimal": "comma"}
    assert tasks(content, **options) == [("0010", 1.25, [])]
    assert read(content, **options).line.time_unit == "min"
    assert tasks("a,1\nb,2\n", header_row=0, id_column="A", time_column=["B"]) == [("a", 1, []), ("b", 2, [])]


WRONG = [
    ("id,time\nA,1\nB,abc\n", ("not_a_number", None, 3, "time")),
    ("id,time,predecessors\nA,1,\nB,,A\n", ("missing_time", None, 3, "time")),
    ("id,time\nA,-1\n", ("negative", None, 2, "time")),
    ("id,time\nA,1\nA,2\n", ("duplicate_id", None, 3, "id")),
    ("id,time,predecessors\nA,1,Z\n", ("unknown_task", None, 2, "predecessors")),
    ("id,time,predecessors\nA,1,B\nB,1,A\n", ("precedence_cycle", None, 2, "predecessors")),
    ('id,time\nA,"1,250"\n', ("ambiguous_number", None, 2, "time")),
    ("id,time\nA,5\nB,2 min\n", ("ambiguous_unit", None, 2, "time")),
    ("id,time,predecessors\n4,1,\n6,1,\n7,1,4,6\n", ("too_many_cells", None, 4, None)),
    ("id,time,predecessors\n1,1,\n2,1,\n3,1,\n4,1,1-3\n", ("ambiguous_list", None, 5, "predecessors")),
    ('id,name,time\nA,"5 in,1\nB,x,2\nC,y,3\n', ("malformed_csv", None, 2, None)),
    ("VORNR,VGW01,VGW02\n10,2,3\n20,4,5\n", ("ambiguous_column", None, 1, None)),
    ("id,Manual time,Machine time\nA,2,3\n", ("ambiguous_column", None, 1, None)),
    (xlsx(A=[HEADER, *ROWS], B=[HEADER, *ROWS]), ("ambiguous_sheet", None, None, None)),
    (xlsx(T=[HEADER, *ROWS[:2], [7, 3, date(2026, 4, 6)]]), ("not_a_list", "T", 4, "predecessors")),
    (xlsx(T=[HEADER, *ROWS[:2], [7, 3, "#REF!"]]), ("unknown_task", "T", 4, "predecessors")),
    (xlsx(T=[HEADER, *ROWS[:2], [7, 3, "=VLOOKUP(A2,A:B,1)"]]), ("not_a_list", "T", 4, "predecessors")),
    (xlsx(T=[HEADER, *ROWS])[:900], ("unreadable_workbook", None, None, None)),
    (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", ("unknown_format", None, None, None)),
    (b"", ("empty_file", None, None, None)),
]


@pytest.mark.parametrize(("content", "location"), WRONG, ids=[location[0] for _, location in WRONG])
def test_a_wrong_or_ambiguous_file_is_refused_with_its_location(content, location):
    assert [(fault.code, fault.sheet, fault.row, fault.column) for fault in faults_of(read, content)] == [location]
