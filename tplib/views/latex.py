"""Any text as LaTeX that plain pdflatex sets, with its standard fonts."""

import re
import unicodedata

_TEXT = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    **{letter: f"\\{letter}" for letter in "&%$#_{}"},
    **{letter: f"{{{letter}}}" for letter in "-[]*"},  # neither a dash, nor an argument of the command before
}
_COMMANDS = r"- ' < > | \infty \to \le \ge \times \cdot \pm \surd \lfloor \rfloor \oplus \ominus \cdots"
_GREEK = r"\alpha \beta \varepsilon \lambda \mu \pi \sigma \Delta \Sigma \Phi"
_MATHS = dict(zip("−′<>|∞→≤≥×·±√⌊⌋⊕⊖⋯αβελμπσΔΣΦ", [*_COMMANDS.split(), *_GREEK.split()], strict=True))
_KNOWN = "ßæÆœŒøØłŁı–—‘’“”…£€§°"
_ACCENTS = "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327"
_ACCENT_COMMANDS = dict(zip(_ACCENTS, "`'^~=u.\"rHvc"))


def latex(text: str) -> str:
    """Escape text. A letter that the standard fonts lack is written as its code, such as [U+4E2D]."""
    words = "".join(map(_letter, unicodedata.normalize("NFC", text)))
    return re.sub(r"(?<![\w}])\{-\}(?=[\dM])|(?<=M)\{-\}", "$-$", words)  # a number's sign


def _letter(letter: str) -> str:
    if letter in _TEXT:
        return _TEXT[letter]
    if letter in _MATHS:
        return rf"\ensuremath{{{_MATHS[letter]}}}"
    if letter.isspace():
        return " "
    if " " <= letter <= "~" or letter in _KNOWN:
        return letter
    base, *marks = list(unicodedata.normalize("NFKD", letter))
    kind = unicodedata.decomposition(letter)
    if kind.startswith(("<sub>", "<super>")):
        return rf"\text{'sub' if kind.startswith('<sub>') else 'super'}script{{{_letter(base)}}}"
    if not (base.isascii() and base.isalpha()):
        return f"{{[}}U+{ord(letter):04X}{{]}}"
    for mark in marks:  # an accent that the fonts lack is left off
        if mark in _ACCENT_COMMANDS:
            base = f"\\{_ACCENT_COMMANDS[mark]}{{{base}}}"
    return base
