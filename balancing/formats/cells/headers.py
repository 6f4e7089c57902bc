"""What a column's header says: its role, how surely, its unit and its model."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from balancing.formats.cells import extra_vocabulary
from balancing.formats.cells import vocabulary as known
from balancing.formats.cells.export_headers import TIME as OWN_TIME
from balancing.formats.cells.vocabulary import key_of, words_of

Factor = Literal["quantity", "frequency", "base_quantity", "rating", "allowance"]
Detail = Literal["equipment", "side", "area", "crew", "category", "uses", "max_parallel", "together", "apart"]
Role = Literal[
    "id",
    "name",
    "time",
    "predecessors",
    "successors",
    "sequence",
    "current_station",
    "allowed_stations",
    "time_sd",
    "station_name",
    "unit",
    "level",
    "model",
    "applies",
    Factor,
    Detail,
]
LIKELY, USUAL, CERTAIN = 1, 2, 3

_LONGEST_HEADER = 500
_HEADS = known.TIME | known.DEVIATION | known.PREDECESSORS | known.SUCCESSORS | known.STATION
_KNOWN_WORDS = _HEADS.union(
    known.TASK, known.TIME_HEADERS, known.PLAIN_TIME, known.OTHER_TIME, known.KINDS_OF_TIME, known.UNITS, known.CURRENT,
    known.ALLOWED, known.CODE, ("immediate", "direct", "ids"),
)  # fmt: skip
_LINKING = frozenset({"de", "di", "da", "la", "del", "della", "s", "of", "d"})
_MINUTES_BY_CONVENTION = ("sam", "smv", "timecycle", "timecyclemanual", "manualduration")
_BRACKETED = re.compile(r"[(\[（【]([^)\]）】]*)[)\]）】]")
_PIECES = r"(?:pcs?|pieces?|units?|parts?|st(?:k|ück)?|pzas?|piezas|uds?|pièces|pezzi|pz|peças|adet)\b\.?"
# Alone, min/100 is the hundredth of a minute.
_PER_MANY = re.compile(rf"\b(?:per|pro|por|par|je) ?10{{1,4}}\b(?: ?{_PIECES})?|/ ?10{{1,4}} ?{_PIECES}", re.IGNORECASE)
_RATE = re.compile(
    rf"\b(?:{_PIECES}|output|target|rate|capacity) ?(?:/|per|pro|por|par) ?"
    r"(?:hr?|hour|hora|heure|std|stunde)\b|\b[upj]ph\b",
    re.IGNORECASE,
)
_CJK = re.compile("[\u3040-\u9fff\uac00-\ud7af]")


class Header(NamedTuple):
    role: Role | None = None
    certainty: int = 0
    unit: str | None = None
    model: str | None = None  # what sets it apart from other time columns
    share: Decimal | None = None
    per: int = 1  # the pieces that its times are for
    is_rate: bool = False  # pieces an hour


@lru_cache(maxsize=4096)
def classify(header: str) -> Header:
    if len(header) > _LONGEST_HEADER:
        return Header()
    own = OWN_TIME.fullmatch(header) or OWN_TIME.fullmatch(unicodedata.normalize("NFKC", header))
    if own and own["model"] and own["share"].count(".") < 2:
        return Header(
            "time",
            CERTAIN,
            own["unit"] and known.UNITS.get(key_of(own["unit"]), own["unit"]),
            own["model"],
            Decimal(own["share"]),
        )
    if _RATE.search(header):
        return Header(is_rate=True)
    if (per := _PER_MANY.search(header)) and (plain := classify(header.replace(per[0], ""))).role == "time":
        return plain._replace(per=int(re.sub(r"\D", "", per[0])))
    words, unit = split_unit(header)
    whole = "".join(words)
    if whole in extra_vocabulary.ALLOWANCE and not unit:  # some of its names end in a word for time
        return Header("allowance", USUAL)
    if role := _role_by_keyword(words):
        return Header(role, CERTAIN, unit)
    if whole in known.SEQUENCE:
        return Header("sequence", CERTAIN)
    if whole in known.TIME_HEADERS or mentions(words, known.TIME) or whole.endswith(("zeit", "dauer")):
        return _time(header, words, unit or ("min" if whole in _MINUTES_BY_CONVENTION else None))
    if unit and not words:
        return Header("time", USUAL, unit)
    if mentions(words, known.STATION):
        if mentions(words, known.ALLOWED):
            return Header("allowed_stations", CERTAIN)
        if _is_made_of(whole, known.STATION, known.NAME | _LINKING) and mentions(words, known.NAME):
            return Header("station_name", USUAL)
        is_plain = _is_made_of(whole, known.STATION, known.CURRENT | known.SERIAL | known.CODE)
        return Header("current_station", CERTAIN if mentions(words, known.CURRENT) else USUAL) if is_plain else Header()
    identity = _identity(whole)
    return (identity if identity.role else _feature(words, unit))._replace(unit=unit)


def _words(header: str) -> list[str]:
    """In capitals, `AverageTime` and `durationSec` have lost their seams. Known words put them back."""
    words = words_of(header)
    if len(words) != 1 or len(words[0]) > 40 or words[0] in _KNOWN_WORDS:
        return words
    return next((parts for parts in _splits(words[0], 3) if not _HEADS.isdisjoint(parts)), words)


def _splits(word: str, most: int) -> Iterator[list[str]]:
    if word in _KNOWN_WORDS:
        yield [word]
    for cut in range(2, len(word) - 1) if most > 1 else ():
        if word[:cut] in _KNOWN_WORDS:
            yield from ([word[:cut], *rest] for rest in _splits(word[cut:], most - 1))


def split_unit(header: str) -> tuple[list[str], str | None]:
    for bracket in _BRACKETED.finditer(header):
        if key_of(bracket[1]) in known.UNITS and len(words_of(bracket[1])) > 1:
            return _words(header.replace(bracket[0], " ")), known.UNITS[key_of(bracket[1])]
        inside = [
            word for word in words_of(bracket[1]) if word not in ("in", "en", "em", "per", "pc", "pcs", "unit", "piece")
        ]
        is_plural = bracket[0] == "(s)" and _role_by_keyword(words_of(header)) in ("predecessors", "successors")
        if (len(inside) == 1 and inside[0] in known.UNITS) or is_plural:
            return _words(header.replace(bracket[0], " ")), None if is_plural else known.UNITS[inside[0]]
    words = _words(header)
    if words and words[-1] in known.UNITS and (len(words) > 1 or len(words[-1]) > 3 or words == ["tmu"]):
        return words[: -2 if words[-2:-1] in (["in"], ["en"], ["em"]) else -1], known.UNITS[words[-1]]
    return words, None


def mentions(words: list[str], keys: Iterable[str]) -> bool:
    """Scripts without spaces are searched for the word; the others must have it whole."""
    whole = "".join(words)
    if _CJK.search(whole):
        return any(key in whole for key in keys if _CJK.match(key))
    pieces = {whole, *(word.rstrip("0123456789") for word in words), *map(str.__add__, words, words[1:])}
    return not pieces.isdisjoint(keys)


def _is_made_of(whole: str, heads: frozenset[str], extras: frozenset[str]) -> bool:
    """Whether a header is one of `heads`, with nothing but up to two `extras` before or after it."""

    def is_extra(text: str) -> bool:
        return (
            not text
            or text in extras
            or any(text[:cut] in extras and text[cut:] in extras for cut in range(1, len(text)))
        )

    return any(
        is_extra(before) and is_extra(after)
        for head in heads
        if head in whole
        for before, _, after in [whole.partition(head)]
    )


def _role_by_keyword(words: list[str]) -> Role | None:
    if mentions(words, known.DEVIATION):
        return "time_sd"
    if mentions(words, known.TIME | known.STATION) or not {"count", "number", "num", "total", "anzahl"}.isdisjoint(
        words[:1] + words[-1:]
    ):
        return None
    if mentions(words, known.PREDECESSORS):
        return "predecessors"
    return "successors" if mentions(words, known.SUCCESSORS) else None


def _time(header: str, words: list[str], unit: str | None) -> Header:
    whole = "".join(words)
    if mentions(words, known.OTHER_TIME | known.STATION):
        return Header()
    if whole in known.TIME_HEADERS or _is_made_of(whole, known.TIME, known.TASK | known.PLAIN_TIME):
        return Header("time", CERTAIN, unit)
    filler = known.TIME | known.TASK | known.UNITS.keys() - {"h", "s"}
    kept = [
        part
        for part in re.split(r"[\s_:()\[\]]+", _BRACKETED.sub(_unless_unit, header))
        if key_of(part) and key_of(part) not in filler
    ]
    # Such a header may as well stand over the unit of the times.
    return Header("time", 0 if mentions(words, extra_vocabulary.UNIT) else LIKELY, unit, " ".join(kept) or header)


def _unless_unit(bracket: re.Match[str]) -> str:
    return " " if key_of(bracket[1]) in known.UNITS else bracket[0]


def _identity(whole: str) -> Header:
    if _is_made_of(whole, known.NAME, known.TASK | _LINKING | {"short"}):
        return Header("name", CERTAIN)
    if whole in known.SERIAL:
        return Header("id", LIKELY)
    if whole in known.TASK:
        return Header("id", USUAL)
    if _is_made_of(whole, known.CODE | known.SERIAL, known.TASK | _LINKING):
        return Header("id", CERTAIN)
    return Header()


def _feature(words: list[str], unit: str | None) -> Header:
    """A guess, which the cells must bear out."""
    whole = "".join(words)
    by_whole: dict[Role, frozenset[str]] = {
        "station_name": extra_vocabulary.WORK_CENTRE,
        "level": extra_vocabulary.OUTLINE | extra_vocabulary.LEVEL,
        "base_quantity": extra_vocabulary.BASE_QUANTITY,
        "unit": extra_vocabulary.UNIT,
        "max_parallel": extra_vocabulary.MOST_COPIES,
        "category": extra_vocabulary.CATEGORY,
        "area": extra_vocabulary.AREA,
        "together": known.TOGETHER,
        "apart": known.APART,
    }
    by_mention: dict[Role, frozenset[str]] = {
        "frequency": extra_vocabulary.FREQUENCY,
        "allowance": extra_vocabulary.ALLOWANCE,
        "uses": frozenset().union(*extra_vocabulary.USES.values()),
        "crew": extra_vocabulary.PEOPLE,
        "equipment": extra_vocabulary.EQUIPMENT,
        "rating": extra_vocabulary.RATING,
        "quantity": extra_vocabulary.QUANTITY,
        "side": extra_vocabulary.SIDE,
        "model": known.MODEL,
    }
    roles = [role for role, keys in by_whole.items() if whole in keys]
    roles += [role for role, keys in by_mention.items() if mentions(words, keys)]
    return Header(roles[0], USUAL) if roles and not unit else Header()
