"""This module guesses what a column holds from its header alone.

What a column holds is its role, such as `id`, `time` or `predecessors`. Each guess has a certainty, and the table
reader weighs it against the column's cells. Headers are compared in normalised form: `words` are a header's words in
lower case and without its unit, and `key` is those words joined without spaces. The vocabularies are sets of keys.
"""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from balancing.formats.cells import extra_vocabulary, vocabulary
from balancing.formats.cells.export_headers import TIME_HEADER
from balancing.formats.cells.header_words import BRACKETED, keyword_role, mentions, split_unit
from balancing.formats.cells.vocabulary import key_of

# These columns scale a task's time.
Factor = Literal["quantity", "frequency", "base_quantity", "rating", "allowance"]
# These columns give a task's optional fields and its groups.
DetailRole = Literal["equipment", "side", "area", "crew", "category", "uses", "max_parallel", "together", "apart"]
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
    DetailRole,
]

# These are the certainties of a guess, from the weakest to the strongest.
DOUBTFUL = 0
POSSIBLE = 1
PROBABLE = 2
CERTAIN = 3

_MAX_HEADER_LENGTH = 500
# These join two nouns, as in `Nombre de la tarea` or `Task's name`.
_LINKING_WORDS = frozenset({"de", "di", "da", "la", "del", "della", "s", "of", "d"})
# The garment trade's SAM and SMV, and these fields of ERP exports, are in minutes without saying so.
_MINUTES_BY_CONVENTION = ("sam", "smv", "timecycle", "timecyclemanual", "manualduration")
_PIECES = r"(?:pcs?|pieces?|units?|parts?|st(?:k|ück)?|pzas?|piezas|uds?|pièces|pezzi|pz|peças|adet)\b\.?"
# This matches `per 100`, `je 1000 Stk` and `/100 pcs`. After a slash a word for pieces is required, because `min/100`
# alone is a hundredth of a minute.
_PER_MANY_PIECES = re.compile(
    rf"\b(?:per|pro|por|par|je) ?10{{1,4}}\b(?: ?{_PIECES})?|/ ?10{{1,4}} ?{_PIECES}", re.IGNORECASE
)
# This matches `pcs/h`, `Target per hour`, `UPH`, `PPH` and `JPH`.
_HOURLY_RATE = re.compile(
    rf"\b(?:{_PIECES}|output|target|rate|capacity) ?(?:/|per|pro|por|par) ?"
    r"(?:hr?|hour|hora|heure|std|stunde)\b|\b[upj]ph\b",
    re.IGNORECASE,
)
# `H` and `S` are not among these, because they may be the names of models.
_NOT_MODEL_NAMES = vocabulary.TIME | vocabulary.TASK | (vocabulary.UNITS.keys() - {"h", "s"})

# A header has one of these roles if its whole key is in the role's set. The first match wins.
_ROLES_BY_WHOLE_HEADER: dict[Role, frozenset[str]] = {
    "station_name": extra_vocabulary.WORK_CENTRE,
    "level": extra_vocabulary.OUTLINE | extra_vocabulary.LEVEL,
    "base_quantity": extra_vocabulary.BASE_QUANTITY,
    "unit": extra_vocabulary.UNIT,
    "max_parallel": extra_vocabulary.MAX_PARALLEL,
    "category": extra_vocabulary.CATEGORY,
    "area": extra_vocabulary.AREA,
    "together": vocabulary.TOGETHER,
    "apart": vocabulary.APART,
}
# Failing that, it has the first of these roles whose set it mentions.
_ROLES_BY_MENTION: dict[Role, frozenset[str]] = {
    "frequency": extra_vocabulary.FREQUENCY,
    "allowance": extra_vocabulary.ALLOWANCE,
    "uses": frozenset().union(*extra_vocabulary.USES.values()),
    "crew": extra_vocabulary.PEOPLE,
    "equipment": extra_vocabulary.EQUIPMENT,
    "rating": extra_vocabulary.RATING,
    "quantity": extra_vocabulary.QUANTITY,
    "side": extra_vocabulary.SIDE,
    "model": vocabulary.MODEL,
}


class Header(NamedTuple):
    """This is what a header says about its column. `Header()` means that it says nothing."""

    role: Role | None = None
    certainty: int = DOUBTFUL
    unit: str | None = None
    model: str | None = None  # The words that set a time column apart from others, which may be a model's name.
    share: Decimal | None = None  # The model's share of demand. Only an export's header gives it.
    piece_count: int = 1  # How many pieces each time covers, such as 100 for `Time per 100 pcs`.
    is_rate: bool = False  # Whether the column holds pieces per hour.


@lru_cache(maxsize=4096)
def classify_header(header: str) -> Header:
    """Return what a header says about its column: its role, how certain that is, and any unit or model."""
    if len(header) > _MAX_HEADER_LENGTH:
        return Header()
    if model_time := _classify_exported_model_time(header):
        return model_time
    if _HOURLY_RATE.search(header):
        return Header(is_rate=True)
    if per_many := _PER_MANY_PIECES.search(header):
        remainder = classify_header(header.replace(per_many.group(), ""))
        if remainder.role == "time":
            digits = re.sub(r"\D", "", per_many.group())
            return remainder._replace(piece_count=int(digits))
    return _classify_by_words(header)


def _classify_exported_model_time(header: str) -> Header | None:
    """Read an export's header for one model's times, such as `time (s): sport [share 0.25]`, or return None."""
    # A header that someone has typed again may contain full-width characters or no-break spaces.
    match = TIME_HEADER.fullmatch(header) or TIME_HEADER.fullmatch(unicodedata.normalize("NFKC", header))
    if not match or not match["model"] or match["share"].count(".") > 1:
        return None
    unit = match["unit"]
    if unit:
        unit = vocabulary.UNITS.get(key_of(unit), unit)
    return Header("time", CERTAIN, unit, match["model"], Decimal(match["share"]))


def _classify_by_words(header: str) -> Header:
    """Classify a header by the known words in it. The tests run from the most specific words to the least."""
    words, unit = split_unit(header)
    key = "".join(words)
    # Allowances are tested before times, because some of their names end in a word for time, as `Verteilzeit` does.
    if key in extra_vocabulary.ALLOWANCE and not unit:
        return Header("allowance", PROBABLE)
    if role := keyword_role(words):
        return Header(role, CERTAIN, unit)
    if key in vocabulary.SEQUENCE:
        return Header("sequence", CERTAIN)
    # German joins its nouns, as in `Schraubzeit`.
    if key in vocabulary.TIME_HEADERS or mentions(words, vocabulary.TIME) or key.endswith(("zeit", "dauer")):
        if not unit and key in _MINUTES_BY_CONVENTION:
            unit = "min"
        return _classify_time(header, words, unit)
    if unit and not words:  # The header is only a unit, such as `Seconds`.
        return Header("time", PROBABLE, unit)
    if mentions(words, vocabulary.STATION):
        return _classify_station(words)

    guess = _classify_id_or_name(key)
    if not guess.role and not unit:
        guess = _classify_optional_column(words)
    return guess._replace(unit=unit)


def _classify_time(header: str, words: list[str], unit: str | None) -> Header:
    """Classify a header that mentions time: as the task's time, as perhaps one model's time, or as irrelevant."""
    if mentions(words, vocabulary.OTHER_TIME | vocabulary.STATION):
        return Header()
    key = "".join(words)
    if key in vocabulary.TIME_HEADERS or _is_made_of(key, vocabulary.TIME, vocabulary.TASK | vocabulary.PLAIN_TIME):
        return Header("time", CERTAIN, unit)
    # A header such as `Time unit` may just as well stand over the unit of the times.
    certainty = DOUBTFUL if mentions(words, extra_vocabulary.UNIT) else POSSIBLE
    return Header("time", certainty, unit, _model_name(header))


def _model_name(header: str) -> str:
    """Return a time header without its words for time, task and unit: `Sport` for `Task time Sport (s)`.

    Return the whole header if nothing else would remain.
    """
    without_units = BRACKETED.sub(_blank_if_unit, header)
    kept_parts = []
    for part in re.split(r"[\s_:()\[\]]+", without_units):
        key = key_of(part)
        if key and key not in _NOT_MODEL_NAMES:
            kept_parts.append(part)
    return " ".join(kept_parts) if kept_parts else header


def _blank_if_unit(bracket: re.Match[str]) -> str:
    """Return a space in place of brackets that hold a time unit, and any other brackets unchanged."""
    return " " if key_of(bracket["inside"]) in vocabulary.UNITS else bracket.group()


def _classify_station(words: list[str]) -> Header:
    """Classify a header that mentions stations, such as `Allowed stations`, `Station name` or `Current station`."""
    if mentions(words, vocabulary.ALLOWED):
        return Header("allowed_stations", CERTAIN)
    key = "".join(words)
    if _is_made_of(key, vocabulary.STATION, vocabulary.NAME | _LINKING_WORDS) and mentions(words, vocabulary.NAME):
        return Header("station_name", PROBABLE)
    if _is_made_of(key, vocabulary.STATION, vocabulary.CURRENT | vocabulary.SERIAL | vocabulary.CODE):
        certainty = CERTAIN if mentions(words, vocabulary.CURRENT) else PROBABLE
        return Header("current_station", certainty)
    return Header()


def _classify_id_or_name(key: str) -> Header:
    """Classify a header as the task's name or id. `Task ID` is surer to be the id than `Task`, and that than `No.`."""
    if _is_made_of(key, vocabulary.NAME, vocabulary.TASK | _LINKING_WORDS | {"short"}):
        return Header("name", CERTAIN)
    if key in vocabulary.SERIAL:
        return Header("id", POSSIBLE)
    if key in vocabulary.TASK:
        return Header("id", PROBABLE)
    if _is_made_of(key, vocabulary.CODE | vocabulary.SERIAL, vocabulary.TASK | _LINKING_WORDS):
        return Header("id", CERTAIN)
    return Header()


def _classify_optional_column(words: list[str]) -> Header:
    """Guess an optional role, such as quantity or equipment. The column's cells must still confirm the guess."""
    key = "".join(words)
    for role, keys in _ROLES_BY_WHOLE_HEADER.items():
        if key in keys:
            return Header(role, PROBABLE)
    for role, keys in _ROLES_BY_MENTION.items():
        if mentions(words, keys):
            return Header(role, PROBABLE)
    return Header()


def _is_made_of(key: str, main_words: frozenset[str], modifiers: frozenset[str]) -> bool:
    """Return whether `key` is one of `main_words` with at most two `modifiers` on each side, and nothing else.

    For example, `standardtasktime` is the main word `time` after the modifiers `standard` and `task`.
    """
    for main_word in main_words:
        if main_word in key:
            before, _, after = key.partition(main_word)
            if _is_only_modifiers(before, modifiers) and _is_only_modifiers(after, modifiers):
                return True
    return False


def _is_only_modifiers(text: str, modifiers: frozenset[str]) -> bool:
    """Return whether the text is empty, one of `modifiers`, or two of them joined."""
    if not text or text in modifiers:
        return True
    return any(text[:cut] in modifiers and text[cut:] in modifiers for cut in range(1, len(text)))
