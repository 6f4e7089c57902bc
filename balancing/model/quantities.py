"""Exact numbers and safe text: the field types that lines and requests are made of."""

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

Number = int | float
_BLANKS = (None, "")
_NUMBER = re.compile(r"[-+]?(?=\.?\d)\d{0,40}(?P<fraction>\.\d{0,400})?(?P<exponent>[eE][-+]?\d{1,3})?", re.ASCII)


class Input(BaseModel):
    """Base of everything a caller sends: immutable, and unknown fields are refused."""

    model_config = ConfigDict(extra="forbid", frozen=True, protected_namespaces=())

    @model_validator(mode="before")
    @classmethod
    def _without_blanks(cls, fields: Any) -> Any:
        """Other systems send null, empty text or an object of nulls for a field that they have no value for."""
        if not isinstance(fields, dict):
            return fields
        blanks = [name for name, value in fields.items() if _is_blank(value) and not _has_meaning(cls, name, value)]
        return {name: value for name, value in fields.items() if name not in blanks} if blanks else fields


def _is_blank(value: object) -> bool:
    if isinstance(value, dict):
        return bool(value) and all(entry in _BLANKS for entry in value.values())
    return value in _BLANKS


def _has_meaning(model: type[BaseModel], name: str, blank: object) -> bool:
    """An unknown field is still to be refused, and what is the caller's own comes back as it was sent."""
    if (field := model.model_fields.get(name)) is None:
        return True
    if isinstance(blank, dict):
        return field.is_required() or name in ("metadata", "attributes")
    return blank == "" and (field.is_required() or field.annotation == Text | None)


def plain(value: Fraction | Decimal | int) -> Number:
    """The JSON number for an exact value. One rounding at the end leaves no binary noise."""
    whole = int(value)
    return whole if whole == value else float(value)


def at_least(value: Fraction) -> Number:
    """The JSON number for a load or a cap. It is never below the exact value, so it holds when it is sent as a cap."""
    return ratio_at_least(value.numerator, value.denominator)


def ratio_at_least(numerator: int, denominator: int) -> Number:
    if numerator % denominator == 0:
        return numerator // denominator
    number = numerator / denominator
    digits, scale = Decimal(repr(number)).as_integer_ratio()
    return number if digits * denominator >= numerator * scale else math.nextafter(number, math.inf)


def briefly_at_least(number: Number, digits: int = 10) -> str:
    """The same for a person to read, and perhaps to type in again."""
    return f"{float(Context(digits, ROUND_CEILING).create_decimal(repr(number))):.{digits}g}"


def _number_in(text: str) -> Number | str:
    if not (number := _NUMBER.fullmatch(text.strip())):
        return text
    return float(text) if number["fraction"] or number["exponent"] else int(text)


def _non_negative(value: object) -> Decimal:
    value = _number_in(value) if isinstance(value, str) else value
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal):
        is_punctuated = isinstance(value, str) and re.fullmatch(r"[\d.,' ]*,[\d.,' ]*", value)
        advice = ", with a decimal point and no thousands separator" if is_punctuated else ""
        raise PydanticCustomError("not_a_number", f"must be a number{advice}")
    if not isinstance(value, int) and not math.isfinite(value):
        raise PydanticCustomError("not_finite", "must be a finite number")
    if value < 0:
        raise PydanticCustomError("negative", "must be zero or more, not negative")
    if value > LARGEST_NUMBER:
        raise PydanticCustomError("too_large", f"must be at most {LARGEST_NUMBER:,}")
    # The shortest decimal of a double is what its sender wrote, and it survives being stored as JSON.
    return Decimal(value) if isinstance(value, int) else Decimal(repr(abs(float(value))))


def _positive(value: object) -> Decimal:
    number = _non_negative(value)
    if float(number) < SMALLEST_POSITIVE:
        raise PydanticCustomError("not_positive", f"must be more than zero (at least {SMALLEST_POSITIVE})")
    return number


def _integer_as_text(value: object) -> object:
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


def _without(*blanks: object) -> BeforeValidator:
    def filled(entries: object) -> object:
        if isinstance(entries, dict):
            return {name: value for name, value in entries.items() if value not in blanks}
        return [value for value in entries if value not in blanks] if isinstance(entries, list) else entries

    return BeforeValidator(filled)


def _whole_float_as_integer(value: object) -> object:
    value = _number_in(value) if isinstance(value, str) else value
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _attribute(value: object) -> object:
    if isinstance(value, str):
        if len(value) > LONGEST_ATTRIBUTE or re.search("[\0\ud800-\udfff]", value):
            raise PydanticCustomError("invalid_text", f"must be valid text of up to {LONGEST_ATTRIBUTE:,} characters")
    elif not (isinstance(value, int | float) and abs(value) < 1e308):
        raise PydanticCustomError("wrong_type", "must be text, a finite number, true or false")
    return value


_AS_JSON_NUMBER = PlainSerializer(plain, return_type=Number)
_NO_NUL = r"^[^\x00]*$"  # PostgreSQL cannot store one

Time = Annotated[
    Decimal,
    PlainValidator(_non_negative),
    _AS_JSON_NUMBER,
    WithJsonSchema({"type": "number", "minimum": 0, "maximum": LARGEST_NUMBER}),
]
Positive = Annotated[
    Decimal,
    PlainValidator(_positive),
    _AS_JSON_NUMBER,
    WithJsonSchema({"type": "number", "minimum": SMALLEST_POSITIVE, "maximum": LARGEST_NUMBER}),
]
Whole = Annotated[int, Field(strict=True, ge=0, le=2**53), BeforeValidator(_whole_float_as_integer)]
Count = Annotated[int, Field(strict=True, ge=1, le=10**9), BeforeValidator(_whole_float_as_integer)]
Text = Annotated[str, Field(strict=True, max_length=2000, pattern=_NO_NUL), BeforeValidator(_integer_as_text)]
Name = Annotated[str, Field(strict=True, min_length=1, max_length=200, pattern=_NO_NUL)]
LONGEST_ATTRIBUTE = 32_767  # as much as a spreadsheet's cell holds
Attribute = Annotated[
    str | bool | int | float,
    PlainValidator(_attribute),
    WithJsonSchema(
        {"anyOf": [{"type": "string", "maxLength": LONGEST_ATTRIBUTE}, {"type": "number"}, {"type": "boolean"}]}
    ),
]
TaskId = Annotated[Name, BeforeValidator(_integer_as_text, json_schema_input_type=Name | int)]
Label = Annotated[Name, BeforeValidator(_integer_as_text)]  # other systems have numeric codes for names
WITHOUT_NULLS, WITHOUT_BLANKS = _without(None), _without(*_BLANKS)  # for a mapping or a list
