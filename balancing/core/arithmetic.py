"""Whole-number arithmetic that stays exact, however large the numbers are."""


def ceil_div(dividend: int, divisor: int) -> int:
    """Divide and round up, without passing through floating point."""
    return -(-dividend // divisor)
