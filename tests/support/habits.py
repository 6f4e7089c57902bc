"""A known line, dressed in random combinations of the habits of engineers' tables."""

import csv
import io
import random
from fractions import Fraction
from itertools import pairwise

import openpyxl
from openpyxl.styles import Font

_KEYS = "id name time before after station unit count total often base reading pace extra parts product sum footer"
_LANGUAGES = [
    "No.|Operation|Time|Predecessors|Successors|Station|Unit|Qty|Total|Frequency|Base quantity|Obs|Rating|Allowance"
    "|VA time;NVA time;Walk time|Product|Total|Work content;Operators",
    "Vorgang|Bezeichnung|Zeit|Vorgänger|Nachfolger|Arbeitsplatz|Einheit|Anzahl|Gesamt|Häufigkeit|Basismenge|Messung"
    "|Leistungsgrad|Verteilzeit|Hauptzeit;Nebenzeit;Wegzeit|Produkt|Summe|Arbeitsinhalt;Mitarbeiter",
    "Tarea|Descripción|Tiempo|Precedentes|Sucesoras|Estación|Unidad|Cantidad|Total|Frecuencia|Cantidad base|Lectura"
    "|Valoración|Suplementos|Tiempo tomar;Tiempo poner;Tiempo andar|Producto|Suma|Contenido de trabajo;Personal",
    "工序|名称|时间|紧前工序|紧后工序|工位|单位|数量|合计|频次|基本数量|观测|评比|宽放"
    "|取料时间;装配时间;步行时间|产品|合计|工作量;人数",
]
_WORK = ["Seat base", "Clip rail", "Drive screws", "Fit seal", "Route cable", "Close lid", "Test run", "Apply label"]
_PLACES = ["Press", "Weld", "Assembly", "Packing"]
_DIGITS = 6


class Dressed:
    """`files` to read, and `truth`: by task name, its time in seconds, its predecessors and its station."""

    def __init__(self, seed, is_workbook):
        self.dice, self.is_workbook = random.Random(seed), is_workbook
        dice, size = self.dice, self.dice.randint(5, len(_WORK))
        self.word = dict(zip(_KEYS.split(), dice.choice(_LANGUAGES).split("|"), strict=True))
        self.names = dice.sample(_WORK, size)
        self.ids = list(
            map(dice.choice([str, "{:03}0".format, "OP{}0".format, lambda n: chr(64 + n)]), range(1, size + 1))
        )
        self.before = [sorted(dice.sample(range(task), min(task, dice.choice([1, 1, 2])))) for task in range(size)]
        self.times = [Fraction(dice.randint(40, 400), dice.choice([1, 10])) for _ in range(size)]
        self.stations, self.habits, self.side_files = [None] * size, [], []
        self.columns = {self.word["id"]: self.ids, self.word["name"]: self.names}
        self.summed, self.merged = [], None
        for kind in (_TIMES, _LINKS, _STATIONS):
            self._take(dice.choice(kind))
        if dice.random() < 0.5:
            self.columns["Part number"] = [f"{dice.randrange(10**4):05}" for _ in range(size)]
        self.rows = [[*self.columns], *map(list, zip(*self.columns.values(), strict=True))]
        self.top, self.looks = [], {}
        for habit in dice.choice(_ROWS), dice.choice(_ENDS), dice.choice(_TOPS):
            self._take(habit)
        self.files = [("line", self._saved(self.top + self.rows)), *self.side_files]
        self.truth = {
            name: (round(float(time), _DIGITS), {self.names[other] for other in before}, station)
            for name, time, before, station in zip(self.names, self.times, self.before, self.stations, strict=True)
        }

    def _take(self, habit):
        self.habits.append(habit.__name__)
        habit(self)

    def _each(self, *options):
        """One for each task, and not the same for all."""
        return self.dice.sample([*options[:2], *(self.dice.choice(options) for _ in self.ids[2:])], len(self.ids))

    def _timed(self, title, values):
        self.columns[title] = list(values)
        self.summed.append(title)

    def _scaled(self, title, cells, factors):
        self.columns[title] = cells
        self.times = [time * factor for time, factor in zip(self.times, factors, strict=True)]

    def plain(self):
        self._timed(f"{self.word['time']} (s)", self.times)

    def unit_column(self):
        units = self._each("s", "min")
        self.columns[self.word["time"]] = list(self.times)
        self._scaled(self.word["unit"], units, [60 if unit == "min" else 1 for unit in units])

    def quantity(self):
        self.plain()
        self._scaled(self.word["count"], counts := self._each(1, 4, 1, 2), counts)

    def quantity_and_total(self):
        self.quantity()
        self._timed(self.word["total"], self.times)

    def frequency(self):
        self.plain()
        shares, style = self._each(1, Fraction(1, 20), 1, Fraction(1, 4)), self.dice.random() < 0.5
        self._scaled(self.word["often"], [str(one) if style else f"{100 * one}%" for one in shares], shares)

    def base_quantity(self):
        self.plain()
        self._scaled(self.word["base"], bases := self._each(1, 100, 10), [Fraction(1, base) for base in bases])

    def readings(self):
        for number, offset in enumerate((-1, 2, -1), start=1):
            self.columns[f"{self.word['reading']} {number}"] = [time + offset for time in self.times]
        paces, extras, sign = self._each(100, 110, 90), self._each(10, 15), self.dice.choice(["%", ""])
        self._scaled(self.word["pace"], [f"{pace}{sign}" for pace in paces], [Fraction(pace, 100) for pace in paces])
        self._scaled(self.word["extra"], [f"{one}{sign}" for one in extras], [1 + Fraction(one, 100) for one in extras])

    def parts(self):
        first, second = self._each(1, 2), self._each(0, 1, Fraction(1, 2))
        rest = [time - one - other for time, one, other in zip(self.times, first, second, strict=True)]
        for title, values in zip(self.word["parts"].split(";"), (rest, first, second), strict=True):
            self._timed(title, values)

    def predecessors(self, suffix=""):
        joint = self.dice.choice([", ", ";"])
        self.columns[self.word["before"]] = [joint.join(self.ids[one] + suffix for one in own) for own in self.before]

    def project_links(self):
        self.predecessors(self.dice.choice(["FS", "FS+2 min"]) * self.ids[0][-1].isdigit())

    def successors(self):
        after = ([self.ids[task] for task, own in enumerate(self.before) if one in own] for one in range(len(self.ids)))
        self.columns[self.word["after"]] = [" | ".join(own) for own in after]

    def matrix(self):
        tick, is_forward = self.dice.choice([1, "x"]), self.dice.random() < 0.5
        for other, name in enumerate(self.ids):
            marks = (task in self.before[other] if is_forward else other in own for task, own in enumerate(self.before))
            self.columns[name] = [tick if is_marked else "" for is_marked in marks]

    def arcs_apart(self):
        arcs = [[self.ids[other], self.ids[task]] for task, own in enumerate(self.before) for other in own]
        self.side_files.append(("more", self._saved([*self.dice.choice([[], [["From", "To"]]]), *arcs])))

    def no_links(self):
        self.before = [[] for _ in self.ids]

    def stations_named(self, name=_PLACES.__getitem__):
        cuts = [0, *sorted(self.dice.sample(range(1, len(self.ids)), 2)), len(self.ids)]
        self.stations = [place + 1 for place, (low, high) in enumerate(pairwise(cuts)) for _ in range(low, high)]
        self.columns[self.word["station"]] = [name(station - 1) for station in self.stations]

    def stations_coded(self):
        self.stations_named(self.dice.choice([lambda place: f"ST{place + 1}0", lambda place: place + 1]))

    def stations_merged(self):
        self.stations_coded()
        self.merged = list(self.columns).index(self.word["station"])

    def nothing(self):
        pass

    def _sum_row(self, label, rows):
        sums = {
            title: sum(row[place] for row in rows) for place, title in enumerate(self.columns) if title in self.summed
        }
        return [label, *(sums.get(title, "") for title in list(self.columns)[1:])]

    def _in_sections(self, arranged):
        header, *tasks = self.rows
        self.rows, self.merged = [header, *arranged("FRONT", tasks[:2]), *arranged("BACK", tasks[2:])], None

    def headings_with_sums(self):
        self._in_sections(lambda name, rows: [self._sum_row(name, rows), *rows])

    def subtotals(self):
        self._in_sections(
            lambda name, rows: [*rows, self._sum_row(f"{name} {self.word['sum']}", rows)] if self.summed else rows
        )

    def dropped_row(self):
        if self.is_workbook and not self.side_files:
            self.rows.append([f"{self.ids[0]}9", "Old glue step", *self.rows[1][2:]])
            self.rows[-1] = [
                cell if title not in (*self.ids, self.word["after"]) else ""
                for title, cell in zip(self.columns, self.rows[-1], strict=True)
            ]
            self.looks[id(self.rows[-1])], self.merged = self.dice.choice(["hidden", "struck"]), None

    def second_product(self):
        self.rows = [[*row, "Lamp"] for row in self.rows] + [
            [row[0], "Fit blade", *row[2:], "Fan"] for row in self.rows[1:]
        ]
        self.rows[0][-1], self.merged = self.word["product"], None

    def _tasks(self):
        return [row for row in self.rows if row[1] in self.names]

    def total(self):
        self.rows += [["", "", *([0] * bool(self.summed))]] * self.dice.randrange(3) + [
            self._sum_row(self.word["sum"], self._tasks())
        ]

    def footer(self):
        content, people = self.word["footer"].split(";")
        self.rows += [[], self._sum_row(content, self._tasks()), [people, "", 3]]

    def title(self):
        self.top = [["Line 4 time study"], ["Takt time (s)", 5000], []]

    def across(self):
        if len(self.rows) == len(self.ids) + 1 and "matrix" not in self.habits and self.word["time"] in self.rows[0][2]:
            self.rows, self.merged = list(map(list, zip(*self.rows, strict=True))), None

    def _saved(self, rows):
        rows_of = [[float(cell) if isinstance(cell, Fraction) else cell for cell in row] for row in rows]
        merged = self.merged if rows and rows[-1] is getattr(self, "rows", [None])[-1] else None
        repeats = (
            []
            if merged is None
            else [
                row
                for row in range(len(self.top) + 2, len(self.top) + len(self.ids) + 1)
                if rows[row][merged] == rows[row - 1][merged]
            ]
        )
        for row in repeats:
            rows_of[row][merged] = ""
        return self._as_workbook(rows, rows_of, repeats) if self.is_workbook else self._as_text(rows_of)

    def _as_text(self, rows):
        text, delimiter = io.StringIO(), self.dice.choice(",;\t")
        mark = "," if delimiter == ";" else "."
        written = (
            [f"{cell:.12g}".replace(".", mark) if isinstance(cell, float) else cell for cell in row] for row in rows
        )
        csv.writer(text, delimiter=delimiter).writerows(written)
        return text.getvalue().encode(self.dice.choice(["utf-8", "utf-8-sig", "utf-16"]))

    def _as_workbook(self, originals, rows, repeats):
        book, content = openpyxl.Workbook(), io.BytesIO()
        for number, (original, row) in enumerate(zip(originals, rows, strict=True), start=1):
            book.active.append([None if cell == "" else cell for cell in row] or [None])
            look = getattr(self, "looks", {}).get(id(original))
            book.active.row_dimensions[number].hidden = look == "hidden"
            for cell in book.active[number] if look == "struck" else ():
                cell.font = Font(strike=True)
        for first in (row for row in repeats if row - 1 not in repeats):
            last = next(row for row in range(first, len(rows) + 1) if row not in repeats)
            book.active.merge_cells(None, first, self.merged + 1, last, self.merged + 1)
        book.save(content)
        return content.getvalue()


_TIMES = [
    getattr(Dressed, name)
    for name in [
        "plain",
        "plain",
        "unit_column",
        "quantity",
        "quantity_and_total",
        "frequency",
        "base_quantity",
        "readings",
        "parts",
    ]
]
_LINKS = [
    getattr(Dressed, name)
    for name in ["predecessors", "predecessors", "project_links", "successors", "matrix", "arcs_apart", "no_links"]
]
_STATIONS = [Dressed.nothing, Dressed.nothing, Dressed.stations_named, Dressed.stations_coded, Dressed.stations_merged]
_ROWS = [
    Dressed.nothing,
    Dressed.nothing,
    Dressed.headings_with_sums,
    Dressed.subtotals,
    Dressed.dropped_row,
    Dressed.second_product,
]
_ENDS = [Dressed.nothing, Dressed.nothing, Dressed.total, Dressed.footer]
_TOPS = [Dressed.nothing, Dressed.title, Dressed.across]


def essence(line):
    names = {task.id: task.name for task in line.tasks}
    return {
        task.name if list(names.values()).count(task.name) == 1 else task.id: (
            round(float(task.time), _DIGITS) if task.time is not None else None,
            {names[other] for other in task.predecessors},
            task.current_station,
        )
        for task in line.tasks
    }
