"""From the blocks of a file to a problem of some model."""

from typing import Any

import numpy as np

from ..core.checks import table_size
from ..core.errors import InputError
from ..core.labels import order_of
from ..core.numbers import listing, show
from ..models import MODELS, MinCost
from ._cells import OVER
from ._rows import Block

_MAIN = {"cost", "time", "mean", ""}  # a model's first table may stand under any of these titles
_LEVELS = {"alpha", "beta"}


def fitting(blocks: list[Block], name: str) -> Any:
    """Return `MinCost` for a single table, and otherwise the one model that has exactly these blocks."""
    titles = {block.field for block in blocks}
    if len(titles - {"supply", "demand"}) <= 1:
        return MinCost
    fits = [title for title, model in MODELS.items() if titles - _LEVELS == model.kinds().keys() - _LEVELS]
    if len(fits) != 1:
        found, choices = listing(sorted(titles - {""})), " or kind=".join(fits) or "…"
        raise InputError(f"{name} has the blocks {found}; say which model they are for with kind={choices}.")
    return MODELS[fits[0]]


def assemble(
    model: Any,
    blocks: list[Block],
    given: dict[str, Any],
    defaults: dict[str, Any],
    name: str,
    notes: list[str],
    may_ignore: bool,
) -> Any:
    """Take each field from `given`, else from its block, else from `defaults`."""
    kinds, names = model.kinds(), dict[str, list[str]]()
    if unknown := given.keys() - {*kinds, "sources", "destinations"}:
        raise InputError(f"{model.__name__} has no {min(unknown)}; it has {', '.join(kinds)}.")
    first, data = next(iter(kinds)), dict[str, Any]()
    main_titles = _MAIN & {block.field for block in blocks}
    for block in sorted(blocks, key=lambda block: block.field not in _MAIN):
        field = first if {block.field} == main_titles else block.field
        field += "_range" * (f"{field}_range" in kinds)
        if field in kinds:
            values = _ordered(block, names, kinds[field].role == "range").tolist()
            if data.setdefault(field, values) != values:
                raise InputError(f"{block.place} gives {field} a second time, with other values.")
        elif may_ignore and field:
            notes.append(f"the block {field} is not used")
        else:
            what = f"the block {field}" if field else "a table without a title"
            raise InputError(
                f"{block.place}: {model.__name__} has no use for {what}; it has {', '.join(kinds)}."
            )

    data |= given
    for field in [field for field in kinds if field not in data and field in defaults]:
        data[field] = defaults[field]
        notes.append(f"there is no {field}, so it is taken as {show(data[field])}")
    if missing := [field for field in kinds if field not in data]:
        need = f"{name} has no {listing(missing)}, which {model.__name__} needs."
        raise InputError(f"{need} Add a titled block, or pass {missing[0]}=.")
    try:
        size = table_size(first, data[first])
        for field in [field for field in kinds.keys() - _LEVELS if np.isscalar(data[field])]:
            data[field] = np.full(kinds[field].shape(*size), data[field])
        return model(**{f"{side}s": labels for side, labels in names.items()} | data)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _ordered(block: Block, names: dict[str, list[str]], is_range: bool) -> Any:
    values = block.values
    if is_range:
        values = [value if isinstance(value, tuple) else (value, value) for value in values]
    elif isinstance(values, list) and any(isinstance(value, tuple) for value in values):
        raise InputError(
            f"{block.place}: {block.field} holds intervals; choose a model that takes them, with kind=."
        )
    table, over = np.array(values, object), OVER.get(block.field, "route")
    for axis, (side, labels) in enumerate(
        zip(("source", "destination") if over == "route" else (over,), block.labels)
    ):
        if labels and labels != names.setdefault(side, labels):
            table = table.take(
                order_of(labels, names[side], f"{block.field or 'the table'} ({block.place})"), axis
            )
    return table
