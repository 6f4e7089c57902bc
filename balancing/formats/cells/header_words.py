"""This module splits a column's header into words and a time unit, and searches those words for known ones.

Words are normalised by `vocabulary.words_of`: they are in lower case, without accents or punctuation. A key is a
phrase's words joined without spaces, and the sets in `vocabulary` hold keys.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Literal

from balancing.formats.cells import vocabulary
from balancing.formats.cells.vocabulary import key_of, words_of

# This matches `(s)`, `[min]` and their full-width forms, and captures what is inside.
BRACKETED = re.compile(r"[(\[（【](?P<inside>[^)\]）】]*)[)\]）】]")

# This matches one Chinese, Japanese or Korean character.
_CJK = re.compile("[\u3040-\u9fff\uac00-\ud7af]")
# Each of these words gives a column a role by itself.
_ROLE_WORDS = (
    vocabulary.TIME | vocabulary.DEVIATION | vocabulary.PREDECESSORS | vocabulary.SUCCESSORS | vocabulary.STATION
)
_KNOWN_WORDS = _ROLE_WORDS.union(
    vocabulary.TASK,
    vocabulary.TIME_HEADERS,
    vocabulary.PLAIN_TIME,
    vocabulary.OTHER_TIME,
    vocabulary.KINDS_OF_TIME,
    vocabulary.UNITS,
    vocabulary.CURRENT,
    vocabulary.ALLOWED,
    vocabulary.CODE,
    ("immediate", "direct", "ids"),
)
_MAX_COMPOUND_LENGTH = 40
_MAX_COMPOUND_PARTS = 3
_WORDS_FOR_IN = ("in", "en", "em")
# These may stand beside a unit in brackets, as in `(in s)` or `(min per piece)`.
_UNIT_FILLERS = (*_WORDS_FOR_IN, "per", "pc", "pcs", "unit", "piece")
_MAX_ABBREVIATION_LENGTH = 3
_COUNT_WORDS = frozenset({"count", "number", "num", "total", "anzahl"})


def split_unit(header: str) -> tuple[list[str], str | None]:
    """Return a header's words without its time unit, and that unit or None.

    The unit may be in brackets or be the last word. Both `Time (s)` and `Time in sec` give `(["time"], "s")`.
    """
    for bracket in BRACKETED.finditer(header):
        if bracket.group() == "(s)" and keyword_role(words_of(header)) in ("predecessors", "successors"):
            # The `(s)` of `Predecessor(s)` is a plural, and not seconds.
            return _split_words(header.replace(bracket.group(), " ")), None
        if unit := _unit_in_brackets(bracket["inside"]):
            return _split_words(header.replace(bracket.group(), " ")), unit

    words = _split_words(header)
    if not _ends_with_unit(words):
        return words, None
    unit = vocabulary.UNITS[words.pop()]
    if words and words[-1] in _WORDS_FOR_IN:
        words.pop()
    return words, unit


def _unit_in_brackets(text: str) -> str | None:
    """Return the time unit that text such as `s`, `min per piece` or `1/100 min` names, or None."""
    words = words_of(text)
    if len(words) > 1 and key_of(text) in vocabulary.UNITS:
        return vocabulary.UNITS[key_of(text)]
    words = [word for word in words if word not in _UNIT_FILLERS]
    return vocabulary.UNITS.get(words[0]) if len(words) == 1 else None


def _ends_with_unit(words: list[str]) -> bool:
    """Return whether a header's last word is its time unit.

    An abbreviation that stands alone does not count, since `Min` or `H` may mean other things. `TMU` cannot.
    """
    if not words or words[-1] not in vocabulary.UNITS:
        return False
    return len(words) > 1 or len(words[0]) > _MAX_ABBREVIATION_LENGTH or words[0] == "tmu"


def _split_words(header: str) -> list[str]:
    """Return a header's words. Split a compound such as `AVERAGETIME` into known words, if one of them gives a role."""
    words = words_of(header)
    if len(words) != 1 or len(words[0]) > _MAX_COMPOUND_LENGTH or words[0] in _KNOWN_WORDS:
        return words
    for parts in _compound_splits(words[0], _MAX_COMPOUND_PARTS):
        if not _ROLE_WORDS.isdisjoint(parts):
            return parts
    return words


def _compound_splits(compound: str, max_parts: int) -> Iterator[list[str]]:
    """Yield each way to write `compound` as at most `max_parts` known words. No cut leaves a single letter."""
    if compound in _KNOWN_WORDS:
        yield [compound]
    if max_parts <= 1:
        return
    for cut in range(2, len(compound) - 1):
        first_word = compound[:cut]
        if first_word in _KNOWN_WORDS:
            for later_words in _compound_splits(compound[cut:], max_parts - 1):
                yield [first_word, *later_words]


def mentions(words: list[str], keys: Iterable[str]) -> bool:
    """Return whether `words` contain any of `keys`.

    A key must equal one word (less any trailing digits), two adjacent words, or all the words together. Chinese,
    Japanese and Korean headers need not have spaces, so in those a key of such a script may stand anywhere.
    """
    joined = "".join(words)
    if _CJK.search(joined):
        return any(key in joined for key in keys if _CJK.match(key))
    phrases = {joined}
    phrases.update(word.rstrip("0123456789") for word in words)
    phrases.update(first + second for first, second in pairwise(words))
    return not phrases.isdisjoint(keys)


def keyword_role(words: list[str]) -> Literal["time_sd", "predecessors", "successors"] | None:
    """Return the role of a header that mentions a standard deviation, predecessors or successors, or else None."""
    if mentions(words, vocabulary.DEVIATION):
        return "time_sd"
    # Headers such as `Previous station` and `Number of predecessors` do not stand over lists of tasks.
    first_and_last_words = words[:1] + words[-1:]
    if mentions(words, vocabulary.TIME | vocabulary.STATION) or not _COUNT_WORDS.isdisjoint(first_and_last_words):
        return None
    if mentions(words, vocabulary.PREDECESSORS):
        return "predecessors"
    if mentions(words, vocabulary.SUCCESSORS):
        return "successors"
    return None
