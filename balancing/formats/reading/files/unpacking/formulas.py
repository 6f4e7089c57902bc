"""This module calculates the formulas that the program which wrote a workbook left without values.

It supports arithmetic and a few functions, within one sheet. A formula is rewritten in Python's syntax and parsed with
`ast`, and its tree is then walked here; it is never run as code. A reference such as `B2` parses as a name, and a range
such as `B2:B9` is rewritten as the list `[B2,B9]`. An empty cell is "".
"""

import ast
import operator
import re
from collections.abc import Callable
from decimal import ROUND_HALF_UP, Decimal
from statistics import fmean, median
from typing import Any

from .sheet_details import ERROR_TEXT, CellPosition, column_index


def _round_half_up(arguments: list[float]) -> float:
    """Calculate `ROUND(number, decimals)` as a spreadsheet does: on 15 digits, with halves away from zero."""
    number = arguments[0]
    decimals = int(arguments[1])
    step = Decimal(10) ** -decimals
    return float(Decimal(f"{number:.15g}").quantize(step, ROUND_HALF_UP))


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
    "ROUND": _round_half_up,
}
# This matches `B2`.
_REFERENCE = re.compile(r"(?P<letters>[A-Z]{1,3})(?P<row>\d{1,7})")
# This matches `B2:D9`, and captures its two corners.
_RANGE = re.compile(r"\b([A-Z]{1,3}\d+):([A-Z]{1,3}\d+)\b")
# This matches `15%` and `2.5%`, and captures the number.
_PERCENTAGE = re.compile(r"(\d+(?:\.\d+)?)%")


def calculate_formulas(rows: list[list[Any]], formulas: dict[CellPosition, str]) -> set[CellPosition]:
    """Write each formula's value into `rows`. Return the positions of the formulas that could not be calculated."""
    calculator = _FormulaCalculator(rows, formulas)
    for position in sorted(formulas):
        calculator.calculate(position)
    return calculator.failed


class _FormulaCalculator:
    """This calculator evaluates each formula of a sheet once, after any formulas that it refers to."""

    def __init__(self, rows: list[list[Any]], formulas: dict[CellPosition, str]) -> None:
        self._rows = rows
        self._pending = dict(formulas)
        self.failed: set[CellPosition] = set()

    def calculate(self, position: CellPosition) -> None:
        """Write the value of the formula at `position`, or record that it failed. Do nothing if none is pending."""
        formula = self._pending.pop(position, None)
        if formula is None:
            return
        # The cell counts as failed until its value is known, so that a circular reference fails.
        self.failed.add(position)
        row, column = position
        try:
            value = self._evaluate(_parse_formula(formula))
            self._rows[row][column] = 0.0 if value == "" else value  # A reference to an empty cell gives 0.
        except (ArithmeticError, LookupError, RecursionError, SyntaxError, TypeError, ValueError):
            return
        self.failed.remove(position)

    def _cell_value(self, row: int, column: int) -> Any:
        """Return a cell's value, after calculating any formula in it. Raise `ValueError` if that formula fails."""
        self.calculate((row, column))
        if (row, column) in self.failed:
            raise ValueError
        is_in_sheet = row < len(self._rows) and column < len(self._rows[row])
        return self._rows[row][column] if is_in_sheet else ""

    def _evaluate(self, node: ast.expr) -> Any:
        """Return the value of an expression. Raise `ValueError` or `KeyError` if it is not supported."""
        match node:
            case ast.Constant(value=int() | float() as number):
                return float(number)
            case ast.Name():
                return self._cell_value(*_referenced_position(node))
            case ast.BinOp(left=left, op=sign, right=right):
                return _OPERATORS[type(sign)](self._evaluate_operand(left), self._evaluate_operand(right))
            case ast.UnaryOp(op=sign, operand=operand):
                return _OPERATORS[type(sign)](self._evaluate_operand(operand))
            case ast.Call(func=ast.Name(id=name), args=arguments):
                function = _FUNCTIONS[name]
                numbers = [number for argument in arguments for number in self._evaluate_argument(argument)]
                return float(function(numbers))
        raise ValueError

    def _evaluate_operand(self, node: ast.expr) -> float:
        """Return an operator's operand as a number. An empty cell counts as 0."""
        return float(self._evaluate(node) or 0)

    def _evaluate_argument(self, node: ast.expr) -> list[float]:
        """Return the numbers in a function's argument, which is a range or a single value.

        Text and empty cells are skipped, as a spreadsheet does. An error cell fails the formula. So does a time cell,
        which `float` refuses, since the result would lose its unit.
        """
        if isinstance(node, ast.List):
            (top, left), (bottom, right) = map(_referenced_position, node.elts)
            rows = range(top, min(bottom + 1, len(self._rows)))
            values = [self._cell_value(row, column) for row in rows for column in range(left, right + 1)]
        else:
            values = [self._evaluate(node)]
        if ERROR_TEXT in values:
            raise ValueError
        return [float(value) for value in values if not isinstance(value, str)]


def _parse_formula(formula: str) -> ast.expr:
    """Parse a formula such as `=SUM($B$2:B9)*15%` as the Python expression `SUM([B2,B9])*(15/100)`."""
    text = formula.replace("$", "").upper()
    text = _RANGE.sub(r"[\1,\2]", text)
    text = _PERCENTAGE.sub(r"(\1/100)", text)
    return ast.parse(text.lstrip("= "), mode="eval").body


def _referenced_position(node: ast.expr) -> CellPosition:
    """Return the position that a reference such as `B2` names. Raise `ValueError` for any other node."""
    match = _REFERENCE.fullmatch(node.id) if isinstance(node, ast.Name) else None
    if not match or int(match["row"]) == 0:
        raise ValueError
    return int(match["row"]) - 1, column_index(match["letters"])
