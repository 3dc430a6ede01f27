"""What each kind of data may hold, and errors that name the entry that does not."""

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
    """One field of a problem. Checks, files, controls and random instances all follow from it."""

    over: Over
    role: Role
    whole: bool = False
    signed: bool = False
    maximised: bool = False  # as a profit is: -inf then closes a route too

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


def table_size(name: str, table: Any) -> tuple[int, int]:
    """Return the numbers of sources and destinations without reading the entries."""
    try:
        shape = table.shape if hasattr(table, "shape") else (len(table), len(table[0]))
    except (TypeError, LookupError):
        shape = ()
    if len(shape) != 2 or 0 in shape or isinstance(table, str):
        raise InputError(
            f"{name} must be a table with one row per source and one column per destination, "
            "and at least one of each, such as [[4, 6], [5, 3]]."
        )
    check_size(*shape)
    return shape[0], shape[1]


def checked(name: str, given: Any, kind: Datum, rows: int, columns: int) -> Any:
    """Return `given` as a read-only array (or one float), or raise an `InputError`."""
    values = _numbers(name, given, kind, kind.shape(rows, columns))

    def refuse(bad: Array, allowed: str) -> None:
        if bad.any():
            index = tuple(np.argwhere(bad)[0])
            raise InputError(f"{_entry(name, kind, index)} is {show(values[index], 15)}; {allowed}.")

    closable = kind.over == "route" and kind.role != "flow"
    refuse(np.isnan(values), "NaN is not allowed" + (" (inf or None closes a route)" if closable else ""))
    if kind.maximised:
        values = np.where(values == -np.inf, np.inf, values)
    refuse(values == -np.inf if closable else np.isinf(values), "it must be a finite number")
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
        whole, small = values == np.round(values), values.sum(dtype=float) <= MAX_WHOLE_TOTAL
        if kind.whole:
            refuse(~whole, "this model needs whole numbers")
            refuse((values == values.max()) & ~small, "whole quantities may total 2^61 at most")
        values = values.astype(np.int64 if whole.all() and small else float, copy=False)
    else:
        values = values.astype(float, copy=False)
    if kind.role == "range":
        refuse(values[:, 0] > values[:, 1], "low comes before high")
    values.flags.writeable = False
    return float(values) if values.ndim == 0 else values


def checked_names(name: str, given: Any, count: int, prefix: str) -> tuple[str, ...]:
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


def _entry(name: str, kind: Datum, index: tuple[int, ...]) -> str:
    if not index:
        return name
    if kind.over == "route":
        return f"{name} at row {index[0] + 1}, column {index[1] + 1}"
    end = f" ({('low', 'high')[index[1]]} end)" if len(index) > 1 else ""
    return f"{name} of {kind.over} {index[0] + 1}{end}"


def _numbers(name: str, given: Any, kind: Datum, shape: tuple[int, ...]) -> Array:
    try:
        values = np.array(given, order="C")
    except ValueError:  # rows of unequal length
        for position, row in enumerate(given, 1):
            if len(shape) == 2 and (length := len(row) if hasattr(row, "__len__") else 1) != shape[1]:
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
            item = 0 if kind.role == "flow" else np.inf
        is_number = isinstance(item, Real | Decimal) and not isinstance(item, bool)
        if not is_number or (item == item and 2**1023 <= abs(item) < np.inf):  # NaN has its own message
            raise InputError(f"{_entry(name, kind, index)} is {item!r:.60}; it must be a number.")
        converted[index] = item
    return converted
