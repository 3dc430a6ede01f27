"""What a cell or a mark of a picture stands for."""

from functools import lru_cache
from typing import NamedTuple, TypeAlias

Cell: TypeAlias = tuple[int, int]  # row and column, from 0


class Ref(NamedTuple):
    """Something that can be pointed at. Marks with the same `Ref` light up together, in any panel.

    The kinds are "route" (i, j), "source" (i), "destination" (j), "point" (a plan's place in a list),
    "probe" (u, k) and "vertex" (its place in a list).
    """

    kind: str
    place: tuple[int, ...]

    def __str__(self) -> str:
        return f"{self.kind}:{','.join(map(str, self.place))}"


@lru_cache(maxsize=4096)
def ref(kind: str, *place: int) -> Ref:
    """Make a `Ref`, as in ``ref("route", 0, 2)``."""
    return Ref(kind, tuple(int(index) for index in place))


def parse_ref(text: str) -> Ref:
    """Undo ``str(ref)``."""
    kind, place = text.split(":")
    return ref(kind, *map(int, place.split(",")))
