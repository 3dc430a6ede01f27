"""Telling which edition of a lesson a student's copy began as."""

import hashlib
import json
from pathlib import Path
from typing import NamedTuple


class Edition(NamedTuple):
    """Fingerprints of all of a notebook's cells, and of its prose alone."""

    whole: str
    prose: str


# Version 0.1.0 kept no record of what it copied, so its lessons are recognised by these.
FIRST_RELEASE = {
    "00_start_here.ipynb": Edition("f2660f1c1e96c381", "5f60d08630bffb57"),
    "01_route_preference.ipynb": Edition("e6869f0ed3dc3b5e", "ea13627c1819430b"),
    "02_flexible_quantities.ipynb": Edition("9bc4e9c7e5f7781b", "0e9be024ac763e83"),
    "03_two_stage.ipynb": Edition("e81ad0d739270607", "3a5613f6d23c1fa9"),
    "04_uncertain_cost.ipynb": Edition("29ec54c2f6101bd5", "01e5e25590455918"),
    "05_random_cost.ipynb": Edition("27ecaffd23caac1a", "dfa43d8a88ccb92e"),
    "06_three_criteria.ipynb": Edition("ae95b5807600bb85", "88e7e32f7d73cade"),
    "07_your_own_data.ipynb": Edition("7995371e5e98392a", "edcbf19b85a578ac"),
}


def fingerprint(path: Path) -> str | None:
    """Identify what a file says, or return None if it cannot be read. Running a notebook changes nothing."""
    try:
        return _digest(_cells(path)) if path.suffix == ".ipynb" else _digest(path.read_bytes().hex())
    except (OSError, ValueError):
        return None


def origin(copy: Path, shipped: Path, recorded: str | None) -> str | None:
    """Return the fingerprint of the edition that a copy began as, or None if that is unknown.

    Parameters
    ----------
    copy, shipped : Path
        The student's file, and the one that comes with this version of tplib.
    recorded : str or None
        The fingerprint noted when the copy was made, if one was.
    """
    found, current = fingerprint(copy), fingerprint(shipped)
    first = FIRST_RELEASE.get(shipped.name)
    if found == current or (first and found == first.whole):  # unedited, whatever the record says
        return found
    if recorded:
        return recorded
    if found is None or shipped.suffix != ".ipynb":
        return None
    # An edited copy with no record was made by 0.1.0, or by hand. Students change code, and seldom prose.
    prose = _prose(shipped)
    if first and first.prose == _digest(prose):
        return first.whole
    return current if set(prose) <= set(_prose(copy)) else None


def _cells(path: Path) -> list[tuple[str, str]]:
    """Return the kind and text of each cell that is not blank."""
    try:
        cells = [
            (cell["cell_type"], "".join(cell["source"])) for cell in json.loads(path.read_bytes())["cells"]
        ]
    except (KeyError, TypeError) as error:
        raise ValueError(f"{path} is not a notebook") from error
    return [(kind, text) for kind, text in cells if text.strip()]


def _prose(path: Path) -> list[str]:
    return [text for kind, text in _cells(path) if kind == "markdown"]


def _digest(content: object) -> str:
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:16]
