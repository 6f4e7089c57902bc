"""What a person sees in a sheet besides its values."""

import re
from dataclasses import dataclass, field
from decimal import Decimal

Place = tuple[int, int]  # row and column, from 0

_LITERAL = r'(?:"[^"]*"|\\.| )*'
_SHOWN_AS_TEXT = re.compile(rf"({_LITERAL})([#0,]*0)(\.[0#]+)?(%?)({_LITERAL})")


@dataclass
class Looks:
    hidden_rows: set[int] = field(default_factory=set)
    struck: set[Place] = field(default_factory=set)
    merges: list[tuple[Place, Place]] = field(default_factory=list)
    formats: dict[Place, str] = field(default_factory=dict)  # those that say more than the number does
    formulas: dict[Place, str] = field(default_factory=dict)  # those that may never have been calculated
    errors: set[Place] = field(default_factory=set)


def says_more(number_format: str) -> bool:
    """Whether it adds leading zeros, a per cent sign or words."""
    parts = _SHOWN_AS_TEXT.fullmatch(number_format.partition(";")[0])
    return bool(
        parts and (parts[4] or (parts[2].startswith("00") and not parts[3]) or _words(parts[1] + parts[5]).strip())
    )


def shown(number: float, number_format: str) -> str:
    """With all its digits, whatever the format rounds them to."""
    parts = _SHOWN_AS_TEXT.fullmatch(number_format.partition(";")[0])
    assert parts
    digits = f"{Decimal(f'{number * (100 if parts[4] else 1):.15g}'):f}"
    return _words(parts[1]) + digits.zfill(0 if parts[3] else parts[2].count("0")) + parts[4] + _words(parts[5])


def _words(literal: str) -> str:
    return re.sub(r'["\\]', "", literal)


def column_number(letters: str) -> int:
    number = 0
    for letter in letters:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
