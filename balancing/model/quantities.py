"""This module defines the field types that lines and requests are made of, and turns exact numbers back into JSON.

Numbers are read as decimals, so that arithmetic on them is exact, and text is limited to what the database can store.
Input from other systems is read generously where its meaning is plain: a number may come as text, a name as an integer,
and a field without a value as a *blank*, which is null or empty text.
"""

import math
import re
from decimal import ROUND_CEILING, Context, Decimal
from fractions import Fraction
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import PydanticCustomError

LARGEST_NUMBER = 10**12
SMALLEST_POSITIVE = 1e-12
LONGEST_ATTRIBUTE = 32_767  # A spreadsheet's cell holds this many characters.
_ATTRIBUTE_MAGNITUDE_LIMIT = 1e308  # This is just below the largest float.

Number = int | float
_BLANKS = (None, "")
_NUMBER_PATTERN = re.compile(
    r"""
    [-+]?
    (?=\.?\d)  # There must be a digit, before the decimal point or right after it.
    \d{0,40}
    (?P<fraction>\.\d{0,400})?
    (?P<exponent>[eE][-+]?\d{1,3})?
    """,
    re.ASCII | re.VERBOSE,
)
_NUMBER_WITH_COMMA_PATTERN = r"[\d.,' ]*,[\d.,' ]*"  # Examples are "1,5" and "1,250.0".
_NUL_OR_SURROGATE_PATTERN = "[\0\ud800-\udfff]"
_NO_NUL_PATTERN = r"^[^\x00]*$"  # PostgreSQL cannot store a NUL character.


class Input(BaseModel):
    """This is the base of everything that a caller sends. It is immutable, and refuses unknown fields."""

    model_config = ConfigDict(extra="forbid", frozen=True, protected_namespaces=())

    @model_validator(mode="before")
    @classmethod
    def _drop_blank_fields(cls, fields: Any) -> Any:
        """Treat blank fields as left out, since other systems send them where they have no value."""
        if not isinstance(fields, dict):
            return fields
        dropped = [name for name, value in fields.items() if _is_blank(value) and not _keeps_blank(cls, name, value)]
        if not dropped:
            return fields
        return {name: value for name, value in fields.items() if name not in dropped}


def _is_blank(value: object) -> bool:
    """Return whether a value is null, empty text, or an object that has entries and all of them are one of those."""
    if isinstance(value, dict):
        return bool(value) and all(entry in _BLANKS for entry in value.values())
    return value in _BLANKS


def _keeps_blank(model: type[BaseModel], name: str, blank: object) -> bool:
    """Return whether a blank field must be validated as it was sent, and not be treated as left out.

    An unknown field is kept so that it is refused. Null in a known field is never kept. Any other blank is kept if the
    field is required, or if it holds the caller's own data or free text, which must come back as it was sent.
    """
    field = model.model_fields.get(name)
    if field is None:
        return True
    if isinstance(blank, dict):
        return field.is_required() or name in ("metadata", "attributes")
    if blank == "":
        return field.is_required() or field.annotation == Text | None
    return False


def plain(value: Fraction | Decimal | int) -> Number:
    """Convert an exact value to a JSON number: an integer if it is whole, and otherwise the nearest float.

    Rounding only once, at the end, avoids binary noise such as 0.30000000000000004.
    """
    whole = int(value)
    return whole if whole == value else float(value)


def at_least(value: Fraction) -> Number:
    """Convert an exact load or cap to a JSON number that is never below it.

    A caller can therefore send the number back as a cap, and the exact value still fits within that cap.
    """
    return ratio_at_least(value.numerator, value.denominator)


def ratio_at_least(numerator: int, denominator: int) -> Number:
    """Return `numerator / denominator` as a JSON number whose decimal digits are never below the exact ratio."""
    if numerator % denominator == 0:
        return numerator // denominator
    nearest = numerator / denominator
    # What counts is the decimal that JSON shows for the float, because that is what a caller sends back.
    shown_numerator, shown_denominator = Decimal(repr(nearest)).as_integer_ratio()
    if shown_numerator * denominator >= numerator * shown_denominator:
        return nearest
    return math.nextafter(nearest, math.inf)


def briefly_at_least(number: Number, digits: int = 10) -> str:
    """Round a number up to so many significant digits, as text for a person to read and perhaps to type in as a cap."""
    rounded_up = Context(prec=digits, rounding=ROUND_CEILING).create_decimal(repr(number))
    return f"{float(rounded_up):.{digits}g}"


def _parse_number(text: str) -> Number | str:
    """Return the number that the text spells, or the text itself if it is not a plain number."""
    match = _NUMBER_PATTERN.fullmatch(text.strip())
    if not match:
        return text
    if match["fraction"] or match["exponent"]:
        return float(text)
    return int(text)


def _validate_non_negative(value: object) -> Decimal:
    """Return a number, or text that spells one, as a decimal. It must lie between 0 and `LARGEST_NUMBER`."""
    if isinstance(value, str):
        value = _parse_number(value)
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        message = "must be a number"
        if isinstance(value, str) and re.fullmatch(_NUMBER_WITH_COMMA_PATTERN, value):
            message += ", with a decimal point and no thousands separator"
        raise PydanticCustomError("not_a_number", message)
    if not isinstance(value, int) and not math.isfinite(value):
        raise PydanticCustomError("not_finite", "must be a finite number")
    if value < 0:
        raise PydanticCustomError("negative", "must be zero or more, not negative")
    if value > LARGEST_NUMBER:
        raise PydanticCustomError("too_large", f"must be at most {LARGEST_NUMBER:,}")
    if isinstance(value, int):
        return Decimal(value)
    # A float's `repr` is its shortest decimal, which is what its sender wrote, and survives being stored as JSON.
    # `abs` turns -0.0 into 0.0.
    return Decimal(repr(abs(float(value))))


def _validate_positive(value: object) -> Decimal:
    """Return a number, or text that spells one, as a decimal from `SMALLEST_POSITIVE` to `LARGEST_NUMBER`."""
    number = _validate_non_negative(value)
    if float(number) < SMALLEST_POSITIVE:
        raise PydanticCustomError("not_positive", f"must be more than zero (at least {SMALLEST_POSITIVE})")
    return number


def _validate_attribute(value: object) -> object:
    """Accept the value of a task's attribute if it is text that can be stored, a finite number or a boolean."""
    if isinstance(value, str):
        if len(value) > LONGEST_ATTRIBUTE or re.search(_NUL_OR_SURROGATE_PATTERN, value):
            raise PydanticCustomError("invalid_text", f"must be valid text of up to {LONGEST_ATTRIBUTE:,} characters")
        return value
    if isinstance(value, int | float) and abs(value) < _ATTRIBUTE_MAGNITUDE_LIMIT:
        return value
    raise PydanticCustomError("wrong_type", "must be text, a finite number, true or false")


def _integer_as_text(value: object) -> object:
    """Turn an integer into text, because other systems use numeric codes as names. Leave any other value alone."""
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    return value


def _whole_number_as_integer(value: object) -> object:
    """Turn a whole number that came as a float or as text, such as 2.0 or "2", into an integer."""
    if isinstance(value, str):
        value = _parse_number(value)
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return value


def _validator_that_drops(*unwanted: object) -> BeforeValidator:
    """Return a validator that removes the unwanted values from a dictionary or a list before it is checked."""

    def drop_unwanted(entries: object) -> object:
        if isinstance(entries, dict):
            return {name: value for name, value in entries.items() if value not in unwanted}
        if isinstance(entries, list):
            return [value for value in entries if value not in unwanted]
        return entries

    return BeforeValidator(drop_unwanted)


WITHOUT_NULLS = _validator_that_drops(None)
WITHOUT_BLANKS = _validator_that_drops(*_BLANKS)
_AS_JSON_NUMBER = PlainSerializer(plain, return_type=Number)

# These numbers are exact decimals. `Time` also serves for other amounts that may be zero.
Time = Annotated[
    Decimal,
    PlainValidator(_validate_non_negative),
    _AS_JSON_NUMBER,
    WithJsonSchema({"type": "number", "minimum": 0, "maximum": LARGEST_NUMBER}),
]
Positive = Annotated[
    Decimal,
    PlainValidator(_validate_positive),
    _AS_JSON_NUMBER,
    WithJsonSchema({"type": "number", "minimum": SMALLEST_POSITIVE, "maximum": LARGEST_NUMBER}),
]

# A `Whole` may be zero, and stops where floats cease to hold every integer. A `Count` starts at 1.
Whole = Annotated[int, Field(strict=True, ge=0, le=2**53), BeforeValidator(_whole_number_as_integer)]
Count = Annotated[int, Field(strict=True, ge=1, le=10**9), BeforeValidator(_whole_number_as_integer)]

# `Text` is free text, and may be empty. A `Name` is short, and never empty.
Text = Annotated[str, Field(strict=True, max_length=2000, pattern=_NO_NUL_PATTERN), BeforeValidator(_integer_as_text)]
Name = Annotated[str, Field(strict=True, min_length=1, max_length=200, pattern=_NO_NUL_PATTERN)]

# These two are names that may also be sent as integers. Only the schema of a `TaskId` says so.
TaskId = Annotated[Name, BeforeValidator(_integer_as_text, json_schema_input_type=Name | int)]
Label = Annotated[Name, BeforeValidator(_integer_as_text)]

Attribute = Annotated[
    str | bool | int | float,
    PlainValidator(_validate_attribute),
    WithJsonSchema(
        {"anyOf": [{"type": "string", "maxLength": LONGEST_ATTRIBUTE}, {"type": "number"}, {"type": "boolean"}]}
    ),
]
