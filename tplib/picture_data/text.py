"""Users' text in pictures: escaped, measured and shortened."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from html import escape

from ..core.numbers import show

TEXT = 13  # pixels; nothing is drawn smaller

_LETTER = "[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"
_RIGHT_TO_LEFT = re.compile(rf"{_LETTER}+(?:[ '\"-]+{_LETTER}+)*(?: ?\d+)?")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def escaped(words: str) -> str:
    """Escape text for markup. Right-to-left names are isolated, or "A → B" would show as "B → A"."""
    if not words.isascii():
        words = _RIGHT_TO_LEFT.sub("\u2067\\g<0>\u2069", words)
    return escape(words)


def as_text(value: object) -> str:
    """Escape a value for HTML, and keep Jupyter from reading dollars or backslashes in it as maths."""
    return escaped(show(value)).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def subscript(number: int) -> str:
    """Write 12 as ₁₂."""
    return str(number).translate(_SUBSCRIPTS)


@lru_cache(maxsize=4096)
def width_of(words: str, size: float = TEXT) -> float:
    """Estimate a text's width in pixels in DejaVu Sans, the widest of the usual fonts."""
    return size * sum(map(_letter_width, words))


def _letter_width(letter: str) -> float:
    if letter in "iljI.,:;'|! /":
        return 0.32
    if letter in "tfr()-₀₁₂₃₄₅₆₇₈₉":
        return 0.41
    if letter in "mwMW…%" or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if letter in "+−±=≤≥→←↑↓⊕⊖":
        return 0.84
    return 0.72 if letter.isupper() else 0.64


def shortened(names: Sequence[str], most: int) -> list[str]:
    """Cut names to about `most` letters, so that different names still look different."""
    cut = [name if len(name) <= most else f"{name[: most - 1]}…" for name in names]
    counts = Counter(cut)
    for k, name in enumerate(names):
        if counts[cut[k]] > 1:  # names that begin alike mostly differ at the end
            cut[k] = f"{name[: most // 3]}…{name[most // 3 + 1 - most :].lstrip()}"
    counts = Counter(cut)
    for k, name in enumerate(names):
        if counts[cut[k]] > 1:
            cut[k] = f"{name[: most - 4]}… #{k + 1}"
    return cut
