"""Working out the formulas that a workbook's writer never did: arithmetic and a few functions, within one sheet."""

import ast
import operator
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal
from statistics import fmean, median
from typing import Any

from .sheet_details import Place, column_number

_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
_FUNCTIONS: dict[str, Callable[[list[float]], float]] = {
    "SUM": sum,
    "AVERAGE": fmean,
    "MEDIAN": median,
    "MIN": min,
    "MAX": max,
    "ROUND": lambda pair: float(Decimal(f"{pair[0]:.15g}").quantize(Decimal(10) ** -int(pair[1]), ROUND_HALF_UP)),
}
_REFERENCE = re.compile(r"([A-Z]{1,3})(\d{1,7})")
_RANGE = re.compile(r"\b([A-Z]{1,3}\d+):([A-Z]{1,3}\d+)\b")


def calculate(rows: list[list[Any]], formulas: dict[Place, str]) -> set[Place]:
    """Put in the values. Returns the places whose formulas are beyond it."""
    sheet = _Sheet(rows, formulas)
    for place in sorted(formulas):
        sheet.settle(place)
    return sheet.failed


class _Sheet:
    def __init__(self, rows: list[list[Any]], formulas: dict[Place, str]) -> None:
        self._rows, self._waiting, self.failed = rows, dict(formulas), set[Place]()

    def settle(self, place: Place) -> None:
        if (formula := self._waiting.pop(place, None)) is None:
            return
        self.failed.add(place)  # until it is known, so that a circle fails
        try:
            text = re.sub(r"(\d+(?:\.\d+)?)%", r"(\1/100)", _RANGE.sub(r"[\1,\2]", formula.replace("$", "").upper()))
            value = self._value(ast.parse(text.lstrip("= "), mode="eval").body)
            self._rows[place[0]][place[1]] = 0.0 if value == "" else value
        except (ArithmeticError, LookupError, RecursionError, SyntaxError, TypeError, ValueError):
            return
        self.failed.remove(place)

    def _cell(self, row: int, column: int) -> Any:
        self.settle((row, column))
        if (row, column) in self.failed:
            raise ValueError
        return self._rows[row][column] if row < len(self._rows) and column < len(self._rows[row]) else ""

    def _value(self, node: ast.expr) -> Any:
        match node:
            case ast.Constant(value=int() | float() as number):
                return float(number)
            case ast.Name():
                return self._cell(*_place(node))
            case ast.BinOp(left=left, op=sign, right=right):
                return _OPERATORS[type(sign)](self._number(left), self._number(right))
            case ast.UnaryOp(op=sign, operand=operand):
                return _OPERATORS[type(sign)](self._number(operand))
            case ast.Call(func=ast.Name(id=name), args=arguments):
                return float(_FUNCTIONS[name]([number for one in arguments for number in self._numbers(one)]))
        raise ValueError

    def _number(self, node: ast.expr) -> float:
        return float(self._value(node) or 0)

    def _numbers(self, node: ast.expr) -> list[float]:
        """Functions pass over text and empty cells. A time cell is refused, since it would lose its unit."""
        if isinstance(node, ast.List):
            (top, left), (bottom, right) = map(_place, node.elts)
            rows = range(top, min(bottom + 1, len(self._rows)))
            cells = [self._cell(row, column) for row in rows for column in range(left, right + 1)]
        else:
            cells = [self._value(node)]
        if "#ERROR" in cells:
            raise ValueError
        return [float(cell) for cell in cells if not isinstance(cell, str)]


def _place(node: ast.expr) -> Place:
    if not (isinstance(node, ast.Name) and (parts := _REFERENCE.fullmatch(node.id)) and int(parts[2])):
        raise ValueError
    return int(parts[2]) - 1, column_number(parts[1])
