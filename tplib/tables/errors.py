"""Refusals and notes. Their remedies are data, so that Python, the command and a form each word their own."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from ..core.errors import InputError
from .areas import Area


class Setting(NamedTuple):
    """An option of the reader or a field of a model, with a value to suggest if there is one."""

    name: str
    value: str | None = None


class Remedy(NamedTuple):
    """Something that the user can set.

    Attributes
    ----------
    lead : str
        The start of a sentence that the settings finish, such as "Choose a sheet with".
    settings : tuple of Setting
        What to set.
    joiner : str
        "or" between alternatives, "and" between settings that go together, and "" in a whole reading,
        which is written so that it can be pasted.
    """

    lead: str
    settings: tuple[Setting, ...]
    joiner: str = "or"


Spelling = Callable[[Setting], str | None]  # None for what this user cannot set


def choice(lead: str, name: str, values: Iterable[str] = ()) -> Remedy:
    """Return the remedy of setting one option, to one of `values` if there are any."""
    return Remedy(lead, tuple(Setting(name, value) for value in values) or (Setting(name),))


def as_argument(setting: Setting) -> str:
    """Spell a setting as a keyword argument."""
    return f"{setting.name}=" if setting.value is None else f"{setting.name}={setting.value!r}"


def worded(reason: str, remedies: Iterable[Remedy], spell: Spelling = as_argument, comma: str = ", ") -> str:
    """Follow a reason with one sentence for each remedy that `spell` has words for. `comma` parts arguments."""
    sentences = [reason]
    for remedy in remedies:
        spelt = [spell(setting) for setting in remedy.settings]
        if all(spelt) and not remedy.joiner:
            sentences.append(f"{remedy.lead} ({comma.join(map(str, spelt))}).")
        elif all(spelt):
            *others, last = map(str, spelt)
            words = f"{', '.join(others)} {remedy.joiner} {last}" if others else last
            sentences.append(f"{remedy.lead} {words}.")
    return " ".join(sentences)


class Note(NamedTuple):
    """A sentence on how a table was read. A doubt says how the reading could be wrong."""

    reason: str
    remedies: tuple[Remedy, ...] = ()
    is_doubt: bool = False


def doubt(reason: str, *remedies: Remedy) -> Note:
    """Return a note that `read` gives as a warning."""
    return Note(reason, remedies, is_doubt=True)


class TableError(InputError):
    """A table that cannot be read. Its message is worded for Python.

    Attributes
    ----------
    reason : str
        What is wrong, in words that name no argument or option.
    remedies : tuple of Remedy
        What the user could set.
    area : Area or None
        The cell to blame, if there is one.
    readings : sequence of dict
        The ways in which the table may be meant: for each, where some of its fields are.
    """

    def __init__(
        self,
        reason: str,
        *remedies: Remedy,
        area: Area | None = None,
        readings: Sequence[Mapping[str, Area]] = (),
    ) -> None:
        super().__init__(worded(reason, remedies))
        self.reason, self.remedies, self.area, self.readings = reason, remedies, area, readings


POINTING = Remedy(
    "You can point at the cells, with ranges of your own in",
    (Setting("cost", "B3:E5"), Setting("supply"), Setting("demand")),
    "and",
)
