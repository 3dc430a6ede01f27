"""What each kind of data may hold, and errors that name the entry that does not."""

import math
from collections.abc import Sequence, Sized
from dataclasses import dataclass, field
from decimal import Decimal
from numbers import Real
from typing import Any, Literal, TypeAlias

import numpy as np

from .errors import InputError
from .numbers import Array, show

MAX_ROUTES = 10_000_000
MAX_WHOLE_TOTAL = 2**61  # sums of whole quantities must fit in 64 bits

Data: TypeAlias = Any  # lists, arrays or frames going in; a read-only array once stored
Over = Literal["route", "source", "destination", "all"]
Role = Literal["cost", "time", "spread", "preference", "quantity", "range", "alpha", "level", "flow"]


@dataclass(frozen=True)
class Datum:
    """One field of a problem. Checks, files, controls and random instances all follow from it.

    Attributes
    ----------
    over : {"route", "source", "destination", "all"}
        What the field has one entry for.
    role : str
        What an entry means, and so which values it may take.
    whole, signed : bool
        Whether entries must be whole, and whether they may be negative.
    maximised : bool
        Whether more is better, as with a profit. Then ``-inf`` closes a route too.
    """

    over: Over
    role: Role
    whole: bool = False
    signed: bool = False
    maximised: bool = False

    def shape(self, rows: int, columns: int) -> tuple[int, ...]:
        """Return the shape that this field has in a problem of the given size."""
        outer = {"route": (rows, columns), "source": (rows,), "destination": (columns,), "all": ()}[self.over]
        return (*outer, 2) if self.role == "range" else outer


def datum(
    over: Over, role: Role, *, whole: bool = False, signed: bool = False, maximised: bool = False
) -> Any:
    """Declare a dataclass field that is checked as a `Datum`."""
    return field(metadata={"datum": Datum(over, role, whole, signed, maximised)})


def check_size(rows: int, columns: int) -> None:
    """Refuse a problem beyond the size limit."""
    if rows * columns > MAX_ROUTES:
        raise InputError(
            f"{rows:,} × {columns:,} is {rows * columns:,} routes; the limit is 10 million ({MAX_ROUTES:,})."
        )


def table_size(name: str, table: Data) -> tuple[int, int]:
    """Return the numbers of sources and destinations without reading the entries."""
    try:
        shape = (len(table), len(table[0])) if isinstance(table, Sequence) else np.shape(table)
    except (TypeError, LookupError):
        shape = ()
    if len(shape) != 2 or 0 in shape or isinstance(table, str):
        raise InputError(
            f"{name} must be a table with one row per source and one column per destination, "
            "and at least one of each, such as [[4, 6], [5, 3]]."
        )
    check_size(*shape)
    return shape[0], shape[1]


def checked(name: str, given: Data, kind: Datum, rows: int, columns: int) -> Data:
    """Return `given` as a read-only array (or one float), or raise an `InputError`."""
    values = _numbers(name, given, kind, kind.shape(rows, columns))

    def refuse(bad: Array, allowed: str) -> None:
        if bad.any():
            index = tuple(np.argwhere(bad)[0])
            raise InputError(f"{_entry(name, kind, index)} is {show(values[index], 15)}; {allowed}.")

    if kind.maximised:
        values = np.where(values == -np.inf, np.inf, values)
    if kind.over == "route" and kind.role != "flow":
        refuse(np.isnan(values), "NaN is not allowed (inf or None closes a route)")
        refuse(values == -np.inf, "it must be a finite number")
    else:
        refuse(np.isnan(values), "NaN is not allowed")
        refuse(np.isinf(values), "it must be a finite number")

    if kind.role in ("alpha", "level"):
        allowed = f"0.5 ≤ {name} < 1" if kind.role == "alpha" else f"0 < {name} < 1"
        bad = (values >= 1) | (values < 0.5 if kind.role == "alpha" else values <= 0)
        worst = float(values[bad].flat[0]) if bad.any() else 0
        hint = f" (for {show(worst)}% write {show(worst / 100)})" if 1 < worst < 100 else ""
        refuse(bad, f"it must satisfy {allowed}{hint}")
    elif kind.role == "preference":
        values = np.where(np.isinf(values), 0, values)
        refuse((values < 0) | (values > 1), "it must lie between 0 and 1")
    elif not kind.signed:
        refuse(values < 0, "it must be 0 or more")

    if kind.role in ("quantity", "range", "flow"):
        is_whole = values == np.round(values)
        with np.errstate(over="ignore"):
            fits = values.sum(dtype=float) <= MAX_WHOLE_TOTAL
        if kind.whole:
            refuse(~is_whole, "this model needs whole numbers")
        if not fits:
            refuse(_needs_every_digit(given, values, kind), "whole quantities may total 2^61 at most")
        values = values.astype(np.int64, copy=False) if is_whole.all() and fits else _as_written(values)
    else:
        values = values.astype(float, copy=False)
    if kind.role == "range":
        refuse(values[:, 0] > values[:, 1], "low comes before high")
    values.flags.writeable = False
    return float(values) if values.ndim == 0 else values


def rounding_of(given: Data) -> float:
    """Return the relative error to allow in a total of float32 or float16 data; 0 for any other data."""
    dtype = np.asarray(given).dtype
    return 2 * float(np.finfo(dtype).eps) if dtype in (np.float16, np.float32) else 0


def _as_written(values: Array) -> Array:
    """Widen to float64. A float32 0.1 becomes 0.1, and not 0.10000000149."""
    wide = values.astype(float)
    if rounding_of(values):
        has_fraction = values != np.round(values)
        wide[has_fraction] = values[has_fraction].astype(str).astype(float)
    return wide


def _needs_every_digit(given: Data, values: Array, kind: Datum) -> Array:
    """Of quantities whose total is past the limit, mark those for which a float would not do."""
    if kind.whole:
        return values == values.max()
    marked = np.zeros(values.shape, bool)
    if kind.role == "flow":
        return marked
    for index, item in np.ndenumerate(np.array(given, dtype=object)):
        if isinstance(item, int | np.integer) and item > 2**53:
            is_unlimited = kind.over == "source" and item > MAX_WHOLE_TOTAL
            is_kept = kind.over == "source" and float(item) == int(item)
            marked[index] = not (is_unlimited or is_kept)
    return marked


def checked_names(name: str, given: Data, count: int, prefix: str) -> tuple[str, ...]:
    """Return the given names as text, or S1, S2, … when there are none."""
    if given is None or (isinstance(given, tuple) and not given):
        return tuple(f"{prefix}{number}" for number in range(1, count + 1))
    if isinstance(given, str) or not np.iterable(given):
        raise InputError(f"{name} is {given!r}; it must be a list of {count} names.")
    names = tuple(str(item) for item in given)
    if len(names) != count:
        raise InputError(f"{name} has {len(names)} names, but the table has {count} {name}.")
    seen = set()
    for position, item in enumerate(names, 1):
        if item in seen or not item.strip():
            raise InputError(f"{name}, entry {position}, is {item!r}; names must differ and not be blank.")
        seen.add(item)
    return names


def _absent(kind: Datum) -> float:
    """Return what a gap in a route table stands for: nothing shipped, or a closed route."""
    return 0 if kind.role == "flow" else np.inf


def _entry(name: str, kind: Datum, index: tuple[int, ...]) -> str:
    if not index:
        return name
    if kind.over == "route":
        return f"{name} at row {index[0] + 1}, column {index[1] + 1}"
    end = f" ({('low', 'high')[index[1]]} end)" if len(index) > 1 else ""
    return f"{name} of {kind.over} {index[0] + 1}{end}"


def without_masks(given: Data) -> Data:
    """Put None, which closes a route, for the masked entries of an array or of a list of arrays."""
    if isinstance(given, np.ma.MaskedArray):
        return given.tolist() if np.ma.is_masked(given) else given.data
    if isinstance(given, list | tuple) and any(isinstance(row, np.ma.MaskedArray) for row in given):
        return [without_masks(row) for row in given]
    return given


def _numbers(name: str, given: Data, kind: Datum, shape: tuple[int, ...]) -> Array:
    if isinstance(given, np.ma.MaskedArray) and kind.over == "route" and given.dtype.kind in "iuf":
        given = np.where(np.ma.getmaskarray(given), _absent(kind), given.data)  # quicker than a list
    given = without_masks(given)
    try:
        values = np.array(given, order="C")
    except ValueError:  # rows of unequal length
        for position, row in enumerate(given, 1):
            length = len(row) if isinstance(row, Sized) else 1
            if len(shape) == 2 and length != shape[1]:
                raise InputError(
                    f"{name}, row {position}, has {length} entries; every row needs {shape[1]}."
                ) from None
        raise InputError(f"{name} holds a list where a number belongs.") from None
    if values.shape != shape and not (kind.role == "level" and values.ndim == 0):
        each = "(low, high) pair" if kind.role == "range" else "number"
        wanted = f"one {each} per {kind.over} ({' × '.join(map(str, shape))})" if shape else "one number"
        found = f"has shape {' × '.join(map(str, values.shape))}" if values.ndim else f"is {given!r:.60}"
        raise InputError(f"{name} {found}; it must be {wanted}.")
    if values.dtype.kind in "iuf":
        return values
    converted = np.empty(values.shape)
    for index, item in np.ndenumerate(np.array(given, dtype=object)):
        if item is None and kind.over == "route":
            item = _absent(kind)
        if not _fits_a_float(item):
            raise InputError(f"{_entry(name, kind, index)} is {item!r:.60}; it must be a number.")
        converted[index] = item
    return converted


def _fits_a_float(item: Data) -> bool:
    if isinstance(item, float | np.floating):
        return True
    if isinstance(item, bool) or not isinstance(item, Real | Decimal):
        return False
    try:
        return not math.isinf(item) or item in (math.inf, -math.inf)
    except (OverflowError, ValueError):
        return False
