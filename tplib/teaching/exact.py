"""Hand arithmetic: exact numbers, and the textbook's M."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import TypeAlias

from ..core.errors import InputError
from ..core.numbers import Array, show

Exact: TypeAlias = int | Fraction

M = 10**700  # the cost of a closed route: far beyond any sum of floats, so it never mixes with real costs

_LARGEST = 2**1024 - 2**970  # from here on, a float overflows
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?(?:/\d+)?"
_TERM = re.compile(rf"([+-]?)(?:({_NUMBER})?\*?(m)|({_NUMBER}))")


def exact(value: float) -> Exact:
    """Return the number that a float stands for: 1/10 for 0.1, 1/3 for 0.333…, and M for infinity."""
    if value == math.inf:
        return M
    if isinstance(value, int) or (value.is_integer() and abs(value) < 2**53):
        return int(value)
    written = Fraction(repr(value))
    simple = written.limit_denominator(10_000)
    return simple if abs(simple - written) <= 4 * math.ulp(value) else written


def plain(value: Exact) -> int | float:
    """Return an int or a float; infinite if the value holds M or is too large."""
    if not -_LARGEST < value < _LARGEST:
        return math.inf if value > 0 else -math.inf
    return int(value) if value == int(value) and abs(int(value)) < 2**63 else float(value)


def written(value: Exact, signed: bool = False) -> str:
    """Write a number as one does by hand: 7, 2.5, -3 or 2M-4."""
    if signed and value > 0:
        return f"+{written(value)}"
    multiple = (2 * value + M) // (2 * M)
    rest = value - multiple * M
    if math.isinf(plain(rest)):
        digits = f"{Decimal(int(rest)):.3e}"
    else:
        digits = show(plain(rest))
    if not multiple:
        return digits
    symbol = {1: "M", -1: "-M"}.get(int(multiple), f"{multiple}M")
    return symbol + written(rest, signed=True) if rest else symbol


def operand(value: Exact) -> str:
    """Write a number to stand after a minus sign."""
    words = written(value)
    return f"({words})" if value < 0 or "M" in words[:-1] else words


def read_exact(given: object) -> Exact:
    """Read a number, or text such as "2.5", "1/3" or "M - 4". Raise `InputError` for anything else."""
    if isinstance(given, Rational) and not isinstance(given, bool):
        return Fraction(int(given.numerator), int(given.denominator))
    if isinstance(given, Real | Decimal) and not isinstance(given, bool) and math.isfinite(given):
        return exact(float(given))
    if not isinstance(given, str) or len(given) > 60:
        raise InputError(f"{given!r:.40} is not a number.")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", given.strip()):
        raise InputError(
            f"{given} could be {given.replace(',', '')} or {given.replace(',', '.')}. Write one of those."
        )
    text = re.sub(r"\s*([-+/*m])\s*", r"\1", given.strip().lower().replace("−", "-").replace(",", "."))
    terms = list(_TERM.finditer(text))
    is_sum = all(term[1] for term in terms[1:]) and "".join(term[0] for term in terms) == text
    if not terms or not is_sum or re.search(r"/0+(?!\d)", text):
        raise InputError(f"{given!r:.40} is not a number." if text else "A box is still empty.")
    total = Fraction(0)
    for term in terms:
        top, _, bottom = (term[2] or term[4] or "1").partition("/")
        size = Fraction(top) / int(bottom or 1) * (M if term[3] else 1)
        total += -size if term[1] == "-" else size
    return total


def is_near(given: Exact, wanted: Exact | float) -> bool:
    """Tell whether an answer is right to two decimals, or is the number as a tableau shows it."""
    target = Fraction(exact(float(wanted)) if isinstance(wanted, float) else wanted)
    if target == int(target) and abs(target) < 2**53:
        return abs(given - target) <= abs(target) * Fraction(1, 10**15)
    if abs(given - target) <= min(Fraction(51, 10_000), abs(target) * Fraction(1, 50)):
        return True
    return abs(target) < 10**300 and given in (
        read_exact(show(float(target), digits)) for digits in (4, 6, 7)
    )


def dust_of(supply: Array, demand: Array) -> Exact:
    """Return the largest amount that is no more than the rounding in these quantities."""
    amounts = [exact(amount) for amount in [*supply.tolist(), *demand.tolist()] if amount > 0]
    if all(amount == int(amount) for amount in amounts):
        return 0
    return min(Fraction(sum(map(exact, demand.tolist())), 10**13), Fraction(min(amounts), 10**7))
