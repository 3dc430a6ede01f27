"""Taking names from labelled data (such as pandas frames), and matching data to names."""

import unicodedata
from collections.abc import Collection, Sequence
from typing import Protocol, runtime_checkable

import numpy as np

from .checks import Data, Datum
from .errors import InputError
from .numbers import Array, listing

SIDES = ("source", "destination")


@runtime_checkable
class Labelled(Protocol):
    """A pandas frame or series, known by its form so that pandas need not be installed."""

    @property
    def axes(self) -> Sequence[Collection[object]]: ...

    def to_numpy(self) -> Array: ...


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
    data: dict[str, Data], kinds: dict[str, Datum], names: dict[str, Data], fixed: Collection[str] = ()
) -> tuple[dict[str, Data], dict[str, Data]]:
    """Strip the labels from frames and series, after putting all of them in one order.

    Parameters
    ----------
    data, kinds : dict
        Each field's value, and what it holds.
    names : dict
        The names given outright for "source" and "destination". They win over labels.
    fixed : collection of str
        The sides whose order an existing problem has settled already.

    Returns
    -------
    data, names : dict
        The data as arrays, and the names, with those that were missing taken from the labels.
    """
    frames = {field: value for field, value in data.items() if _is_labelled(value)}
    plain = data | {field: frame.to_numpy() for field, frame in frames.items()}
    names = dict(names)
    for side in SIDES:
        axes = {}
        for field, frame in frames.items():
            sides = SIDES if kinds[field].over == "route" else (kinds[field].over,)
            for axis, (its_side, index) in enumerate(zip(sides, frame.axes)):
                if its_side == side:
                    axes[field, axis] = [str(label) for label in index]
        if not axes:
            continue
        given = [str(name) for name in names[side]] if np.iterable(names[side]) else []
        order = _common_order(list(axes.values()), given, side in fixed)
        for (field, axis), labels in axes.items():
            is_positional = _is_default(labels) and not _is_numbering(order)
            if labels != order and not is_positional:
                plain[field] = plain[field].take(order_of(labels, order, field), axis=axis)
        if not given and not _is_default(order):
            names[side] = order
    return plain, names


def _is_labelled(value: object) -> bool:
    # The first test is there for speed: checking a protocol takes longer than solving a small problem.
    return not isinstance(value, np.ndarray | list | tuple | float) and isinstance(value, Labelled)


def _common_order(indexes: list[list[str]], given: list[str], is_fixed: bool) -> list[str]:
    """Choose the order of one side, from the labels that each frame has for it."""
    telling = [labels for labels in indexes if not _is_default(labels)]
    if not telling:
        return given if _is_numbering(given) and is_fixed else indexes[0]
    labels = telling[0]
    spelt, wanted = set(map(spelling, labels)), set(map(spelling, given))
    if spelt == wanted:
        return given
    if _is_numbering(labels):  # a default index that was sorted or shuffled
        return sorted(labels, key=int) if is_fixed else indexes[0]
    if is_fixed and len(spelt & wanted) > len(wanted) / 2 and not all(map(str.isdigit, labels)):
        return given  # meant as these names, so a stranger among them is an error
    return labels


def _is_default(labels: list[str]) -> bool:
    return labels == [str(position) for position in range(len(labels))]


def _is_numbering(labels: list[str]) -> bool:
    """Tell whether labels are 0, 1, 2, … in any order."""
    return set(labels) == {str(position) for position in range(len(labels))}
