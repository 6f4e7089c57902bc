"""Which columns hold a task's time, and how they combine."""

import re
from collections.abc import Iterator
from itertools import groupby

from balancing.formats.cells import extra_vocabulary
from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.header_words import mentions
from balancing.formats.cells.headers import CERTAIN, POSSIBLE, Role
from balancing.formats.cells.sheets import Sheet
from balancing.formats.cells.vocabulary import key_of, words_of
from balancing.formats.reading.options import Combine
from balancing.formats.reading.questions import Choice, choice
from balancing.formats.reading.tables.arcs import end_columns
from balancing.formats.reading.tables.relations import Relation, relation_of
from balancing.formats.reading.tables.scaling import choose_factors, named_factors
from balancing.formats.reading.tables.table import MOSTLY, Table

Recipe = tuple[list[int], Combine | None]
_RESULTS = known.TOTAL | extra_vocabulary.MEAN | extra_vocabulary.STANDARD | extra_vocabulary.NORMAL
_NEVER = (
    known.NOT_A_TIME | known.OTHER_TIME | known.CODE | known.SERIAL | extra_vocabulary.ROUTING | extra_vocabulary.WBS
)
_IN_WORDS: dict[Combine, str] = {
    "sum": "Add {}",
    "mean": "Take the mean of {}",
    "models": "{} are the times of models",
    "stations": "{} are stations: the filled one is the task's",
    "median": "Take the median of {}",
    "max": "Take the longest of {}",
    "difference": "{} are the start and the end",
}
_SIDE_TABLES: dict[Role, str] = {
    "predecessors": "links",
    "successors": "links",
    "allowed_stations": "pins",
    "current_station": "stations",
}
_WAITS = known.keys_of("wait, waiting, setup, wartezeit, espera, attente")
_ENDS = known.keys_of("start, begin, end, finish, stop, beginn, anfang, ende, inicio, fin, début, inizio, fine, fim")
_RUNNING = known.keys_of(
    "cumulative, cum, running, elapsed, fortschrittszeit, kumuliert, acumulado, cumulé, 累计, 累計"
)
_MOST_SINGLES = 12


def choose_recipe(table: Table, others: list[Sheet]) -> None:
    explained: set[int] = set()
    if table.roles["time"]:
        table.combine = table.options.combine or ("models" if len(table.roles["time"]) > 1 else None)
        if len(table.roles["time"]) == 1 and named_factors(table) and not table.is_export:
            explained = _Evidence(table).behind(table.roles["time"][0])
    else:
        evidence = _Evidence(table)
        table.roles["time"], table.combine = evidence.guess(others)
        table.combine = table.options.combine or table.combine
        explained = set().union(*map(evidence.behind, table.roles["time"])) | set(evidence.relations)
    choose_factors(table, explained)


def unnamed_times(table: Table) -> list[int]:
    """Columns of numbers under headers that do not say what they are."""
    return [
        column
        for column in table.free
        if column < table.own_width
        and table.header(column).role in (None, "model", "crew", "equipment")
        and _NEVER.isdisjoint(table.words(column))
        and table.is_numeric(column)
        and not {table.numbers(column).get(row, 0) for row in table.sample} <= {0, 1}
    ]


class _Evidence:
    def __init__(self, table: Table) -> None:
        self.table, titled = table, [column for column in table.having("time") if column < table.own_width]
        timed = [column for column in titled if table.is_numeric(column)] or titled[:1]
        self.timed = [column for column in timed if not self._is_takt(column)] or timed
        unnamed = unnamed_times(table)
        hinted = extra_vocabulary.OBSERVED | extra_vocabulary.TIME_PARTS | _RESULTS
        self.pool = sorted(
            {
                *self.timed,
                *table.roles["time"],
                *(one for one in unnamed if self._says(one, hinted) or table.header(one).unit),
            }
        )
        self.unknown = [column for column in unnamed if column not in self.pool]
        self.relations: dict[int, Relation] = {}
        factors = named_factors(table)
        parts = sorted(self.pool + self.unknown)
        for column in sorted(parts, key=lambda one: (table.header(one).certainty, -one)):
            inputs = [one for one in parts if column not in self.behind(one)]
            if relation := relation_of(table, column, inputs, factors, self.unknown):
                self.relations[column] = relation

    def _says(self, column: int, words: frozenset[str]) -> bool:
        return mentions(self.table.words(column), words)

    def _is_takt(self, column: int) -> bool:
        """The line's cycle time, written beside one task or beside each."""
        return "".join(self.table.words(column)) in known.CYCLE_TIME and len(set(self.table.values(column))) == 1

    def behind(self, column: int) -> set[int]:
        """All that it is worked out from."""
        if (relation := self.relations.get(column)) is None:
            return set()
        return {*relation.parts, *relation.factors}.union(*map(self.behind, relation.parts))

    def _is_echo(self, column: int) -> bool:
        """A running total, or the same times in another unit. Two models may have the same times, though."""
        relation, header = self.relations.get(column), self.table.header(column)
        if relation is None or relation.how not in ("same", "running"):
            return False
        units = {header.unit, self.table.header(relation.parts[0]).unit} - {None}
        is_twin = len(units) > 1 or header.certainty == CERTAIN
        return (is_twin if relation.how == "same" else column not in self.timed) or self._says(column, _RESULTS)

    def _results(self) -> list[int]:
        """Times that are worked out from other columns, and from which nothing further is."""
        derived = [
            column
            for column, relation in self.relations.items()
            if column in self.pool
            and relation.how not in ("same", "running")
            and (relation.factors or self._says(column, _RESULTS) or self.table.header(column).certainty == CERTAIN)
        ]
        standard = [one for one in self.pool if self._says(one, extra_vocabulary.STANDARD)]
        earlier = extra_vocabulary.OBSERVED | extra_vocabulary.NORMAL | extra_vocabulary.MEAN
        if len(standard) == 1 and any(
            self._says(one, extra_vocabulary.OBSERVED | extra_vocabulary.NORMAL) for one in self.pool
        ):
            self.relations.setdefault(standard[0], Relation("scaled", (), (), True))
            parts = (
                one
                for one in self.pool
                if one != standard[0] and self._says(one, earlier) and standard[0] not in self.behind(one)
            )
            relation = self.relations[standard[0]]
            self.relations[standard[0]] = relation._replace(parts=(*relation.parts, *parts))
            derived += standard
        return [
            column for column in dict.fromkeys(derived) if not any(column in self.behind(other) for other in derived)
        ]

    def guess(self, others: list[Sheet]) -> Recipe:
        table, results = self.table, self._results()
        pool = [column for column in self.pool if not self._is_echo(column)]
        if self.timed and all(table.header(column).share for column in self.timed):
            return self.timed, "models"
        recipe: Recipe
        if len(results) == 1:
            recipe, is_sure = (results, None), self._is_plain_result(results[0])
            settled = {*results, *self.behind(results[0])}
        else:
            columns = results or self._likeliest(pool)
            combine, is_sure = self._combination(columns, others) if len(columns) > 1 else (None, columns[0] in pool)
            recipe, settled = (columns, combine), {*columns}.union(*map(self.behind, columns))
        rivals = [
            one for one in pool if one not in settled and len(table.values(one)) >= MOSTLY / 2 * len(table.sample)
        ]
        rivals += [one for one in self.unknown if self._is_made_from(one, recipe[0])]
        if rivals or not is_sure:
            beside = f" But {table.named(rivals)} may hold times too." if rivals else ""
            detail = f"Times were read so: {self._choice(*recipe).label}.{beside}"
            table.notes.ask("time_parts", detail, [self._choice(*recipe), *self._choices(sorted({*settled, *rivals}))])
        elif recipe[1] == "models":
            table.notes.warnings.append(f"The columns {table.named(recipe[0])} were read as the times of models.")
        return recipe

    def _is_made_from(self, column: int, times: list[int]) -> bool:
        relation = self.relations.get(column)
        return column not in times and bool(
            relation and relation.how != "running" and not self._is_echo(column) and set(relation.parts) & set(times)
        )

    def _is_plain_result(self, column: int) -> bool:
        """Not so a mean of what may be models, a sum with a machine's time, or a total that some rows belie."""
        relation = self.relations[column]
        if relation.how == "mean" and not self._is_series(list(relation.parts)):
            return False
        return relation.holds_always and not any(self._says(part, extra_vocabulary.NOT_WORK) for part in relation.parts)

    def _likeliest(self, pool: list[int]) -> list[int]:
        table, timed = self.table, [column for column in self.timed if column in pool]
        if not timed and end_columns(table.titles) and sum(map(bool, table.titles)) < 3:
            raise table.refusal(
                "missing_column", "this is a list of arcs with no times; send it with the file of times"
            )
        certainty = max((table.header(column).certainty for column in timed), default=0)
        if columns := [column for column in timed if table.header(column).certainty == certainty]:
            return columns
        readings = [column for column in pool if self._says(column, extra_vocabulary.READING)]
        if columns := readings or sorted(
            one for one in pool + self.unknown if table.titles[one] and not self._says(one, known.TOTAL)
        ):
            return columns
        numeric = [column for column in table.free if table.is_numeric(column)]
        if len(columns := self.pool + self.unknown) == 1:
            return columns
        choices = [*self._derivations(numeric), *self._choices(columns or numeric, numeric)]
        raise table.refusal("missing_column", self._missing(), "time_column", choices)

    def _derivations(self, numeric: list[int]) -> Iterator[Choice]:
        table = self.table
        if len(ends := [one for one in numeric if self._says(one, _ENDS)]) == 2:
            yield self._choice(ends, "difference")
        for label in table.labels(one for one in numeric if self._says(one, _RUNNING)):
            yield choice(f"Take the steps in '{label}'", time_column=[label], times_are="running")

    def _missing(self) -> str:
        table = self.table
        holds = [name for role, name in _SIDE_TABLES.items() if table.roles[role]]
        advice = f"it holds {holds[0]}, so send it with the file of times, or give" if holds else "give"
        return f"no column of times among {table.all_titles()}; {advice} time_column"

    def _is_series(self, columns: list[int]) -> bool:
        stems = {re.sub(r"\d+", "", key_of(self.table.titles[column])) for column in columns}
        return len(stems) == 1 or all(self._says(column, extra_vocabulary.READING) for column in columns)

    def _is_one_a_row(self, columns: list[int]) -> bool:
        counts = [sum(bool(self.table.numbers(one).get(row)) for one in columns) for row in self.table.sample]
        return sum(count == 1 for count in counts) >= MOSTLY * len(counts) and max(counts, default=0) > 0

    def _combination(self, columns: list[int], others: list[Sheet]) -> tuple[Combine, bool]:
        """And whether that is sure."""
        table, headers = self.table, [self.table.header(column) for column in columns]
        names = [header.model or table.titles[column] for column, header in zip(columns, headers, strict=True)]
        words = {word for name in names for word in words_of(name)}
        if self._is_one_a_row(columns) and all(
            self._says(one, known.STATION | extra_vocabulary.PEOPLE) for one in columns
        ):
            return "stations", True
        if all(
            self._says(one, extra_vocabulary.READING | {"cycle"}) and re.search(r"\d", table.titles[one])
            for one in columns
        ):
            return "mean", True
        is_sap = any(re.fullmatch(r"vgw0\d", word) for word in words)  # set-up, machine, labour: the plant decides
        is_kinds = not words.isdisjoint(known.KINDS_OF_TIME - {"standard"}) or len(set(names)) < len(names)
        if not table.options.combine and (
            is_sap or is_kinds or any(one.role == "time" and one.certainty > POSSIBLE for one in headers)
        ):
            detail = f"any of {table.named(columns)} could be the time; give time_column, and combine for several"
            raise table.refusal("ambiguous_column", detail, "time_parts", self._choices(columns))
        if all(self._says(column, extra_vocabulary.TIME_PARTS) for column in columns):
            return "sum", bool(table.options.combine)
        listed = {key_of(text) for sheet in others for row in sheet.filled_rows[:200] for text in sheet.texts[row][:3]}
        is_sure = (
            all(key_of(name) in listed and not name.isdigit() for name in names)
            or all(self._says(column, known.MODEL) for column in columns)
            or (all(len(name) == 1 and name.isalpha() for name in names) and bool(self.timed))
            or sum(self._says(column, extra_vocabulary.VARIANTS) for column in columns) * 2 >= len(columns)
        )
        return "models", bool(table.options.combine) or (is_sure and not self._is_one_a_row(columns))

    def _choice(self, columns: list[int], combine: Combine | None) -> Choice:
        table = self.table
        if combine is None or len(columns) == 1:
            words = "{} is pieces an hour" if table.header(columns[0]).is_rate else "The time is {}"
            return choice(words.format(table.named(columns)), time_column=table.labels(columns))
        return choice(
            _IN_WORDS[combine].format(table.named(columns)), time_column=table.labels(columns)[:200], combine=combine
        )

    def _choices(self, columns: list[int], singles: list[int] | None = None) -> Iterator[Choice]:
        table = self.table
        times = [column for column in columns if column in self.pool or column in self.unknown or singles]
        parts = [column for column in times if column not in self._results() and not self._says(column, _RESULTS)]
        waits = [one for one in table.free if self._says(one, _WAITS) and table.is_numeric(one) and one not in parts]
        series = [list(run) for _, run in groupby(parts, lambda one: re.sub(r"\d+", "", key_of(table.titles[one])))]
        groups = [
            parts,
            times,
            [one for one in parts if not self._says(one, extra_vocabulary.NOT_WORK)],
            sorted(parts + waits),
        ]
        for group in (one for one in groups + series if len(one) > 1):
            ways: list[Combine] = ["sum", *(("mean", "models") if group in (parts, times, *series) else ())]
            ways += ["stations"] if self._is_one_a_row(group) else []
            ways += ["median", "max"] if group == parts and len(group) > 2 else []
            yield from (self._choice(group, combine) for combine in ways)
        if not (self.timed or table.options.tasks_in or table.sheet.is_transposed) and len(columns) > 1:
            yield choice("The tasks run across the columns", tasks_in="columns")
        yield from (self._choice([column], None) for column in (singles or times)[:_MOST_SINGLES])
