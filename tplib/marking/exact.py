"""Hand arithmetic: exact numbers, and the textbook's M."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import TypeAlias

from ..core.errors import InputError
from ..core.numbers import Array, show, show_distinct

Exact: TypeAlias = int | Fraction

M = 10**700  # the cost of a closed route: far beyond any sum of floats, so it never mixes with real costs

_LARGEST = 2**1024 - 2**970  # from here on, a float overflows
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?(?:/\d+)?"
_TERM = re.compile(rf"([+-]?)(?:({_NUMBER})?\*?(m)|({_NUMBER}))")


def exact(value: Exact | float) -> Exact:
    """Return the number that a float stands for: 1/10 for 0.1, 1/3 for 0.333…, and M for infinity."""
    if value in (math.inf, -math.inf):
        return M if value > 0 else -M
    if isinstance(value, int | Fraction):
        return value
    if float(value).is_integer() and abs(value) < 2**53:
        return int(value)
    written = Fraction(repr(float(value)))
    simple = written.limit_denominator(10_000)
    return simple if abs(simple - written) <= 4 * math.ulp(value) else written


def plain(value: Exact) -> int | float:
    """Return an int or a float; infinite if the value holds M or is too large."""
    if not -_LARGEST < value < _LARGEST:
        return math.inf if value > 0 else -math.inf
    return int(value) if value == int(value) and abs(int(value)) < 2**63 else float(value)


def written(value: Exact, signed: bool = False) -> str:
    """Write a number as one does by hand: 7, 2.5, 1/3, -3 or 1.5M-4."""
    if signed and value > 0:
        return f"+{written(value)}"
    if -_LARGEST < value < _LARGEST:
        return _digits(value)
    # Quantities and costs lie within the range of floats, so a multiple of M stands far above the rest.
    multiple = Fraction(value, M).limit_denominator(10**40)
    rest = value - multiple * M
    if not multiple:
        return _digits(rest)
    factor = {"1": "", "-1": "-"}.get(_digits(multiple), _digits(multiple))
    symbol = f"({factor})M" if "/" in factor else f"{factor}M"
    return symbol + ("+" if rest > 0 else "") + _digits(rest) if rest else symbol


def _digits(value: Exact) -> str:
    """Write a decimal in full and a simple fraction as such, so that different numbers look different."""
    number = plain(value)
    if math.isinf(number):
        return f"{Decimal(int(value)):.3e}"
    if Fraction(f"{number:.15g}") == value:
        return show(number, 15)
    return str(value) if 1 < value.denominator <= 1000 and abs(number) < 1e6 else show(number)


def written_apart(*values: Exact) -> list[str]:
    """Write the numbers of one message, with more digits where different ones would look alike."""
    words = [written(value) for value in values]
    if len(set(words)) == len(set(values)):
        return words
    return list(show_distinct(*map(plain, values)))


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


def rounding_in(supply: Array, demand: Array) -> Exact:
    """Return the largest amount that is no more than the rounding in these quantities."""
    amounts = [exact(amount) for amount in [*supply.tolist(), *demand.tolist()] if amount > 0]
    if all(amount == int(amount) for amount in amounts):
        return 0
    return min(Fraction(sum(map(exact, demand.tolist())), 10**13), Fraction(min(amounts), 10**7))


def digits_shown(corners: Iterable[Exact | float], amounts: Iterable[Exact | float] = ()) -> int:
    """Return a tableau's `digits` with which a number that must be answered exactly is shown in full."""
    needed = [6]
    for values, spare in ((corners, 2), (amounts, 0)):  # a corner is given two digits fewer
        for value in map(exact, values):
            if is_short(value) and abs(plain(value)) < 1e12 and value != int(value):
                needed.append(len(written(value).replace(".", "").lstrip("-0")) + spare)
    return max(needed)


def is_short(value: Exact) -> bool:
    """Tell whether a number can be written out by hand, in four decimals or fewer."""
    return (value * 10**4).denominator == 1


def with_fractions(point: Iterable[float]) -> tuple[float | Fraction, ...]:
    """Return a point in which a float such as 0.333… is the fraction that it stands for."""
    pairs = [(value, exact(value)) for value in point]
    return tuple(value if is_short(number) or number.denominator > 100 else number for value, number in pairs)
