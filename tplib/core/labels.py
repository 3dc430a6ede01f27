"""Taking names from labelled data (such as pandas frames), and matching data to names."""

import unicodedata
from collections.abc import Sequence
from typing import Any

import numpy as np

from .checks import Datum
from .errors import InputError
from .numbers import listing


def spelling(name: str) -> str:
    """Return a name without its case, its spacing and the differences that Unicode does not show."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split())


def order_of(labels: Sequence[str], names: Sequence[str], what: str) -> list[int]:
    """Return where each of `names` stands among `labels`, ignoring case and spacing if need be."""
    for key in (str, spelling):
        place = {key(label): index for index, label in enumerate(labels)}
        if len(labels) == len(names) == len(place) and set(place) == {key(name) for name in names}:
            return [place[key(name)] for name in names]
    strangers = sorted(set(labels) - set(names))
    fault = f"{strangers[0]!r} is not among" if strangers else f"{listing(labels)} do not match"
    raise InputError(f"The labels of {what} differ from the rest: {fault} {listing(names)}.")


def unlabelled(
    data: dict[str, Any], kinds: dict[str, Datum], names: dict[str, Any]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Strip the labels from frames and series, after putting all of them in one order.

    `names` maps "source" and "destination" to the names given outright, which win over labels.
    """
    reference: dict[str, list[str]] = {}
    plain = dict(data)
    for field, value in data.items():
        if not hasattr(value, "to_numpy"):
            continue
        plain[field] = value.to_numpy()
        over = kinds[field].over
        sides = ("source", "destination") if over == "route" else (over,)
        for axis, (side, index) in enumerate(zip(sides, getattr(value, "axes", ()))):
            if list(index) == list(range(len(index))):  # positions, not names
                continue
            labels = [str(label) for label in index]
            given = [str(name) for name in names[side]] if np.iterable(names.get(side)) else []
            order = reference.setdefault(side, given if sorted(given) == sorted(labels) else labels)
            if labels != order:
                plain[field] = plain[field].take(order_of(labels, order, field), axis=axis)
    unnamed = [side for side, given in names.items() if not (np.iterable(given) and list(given))]
    return plain, names | {side: reference[side] for side in unnamed if side in reference}
