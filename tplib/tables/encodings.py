"""From bytes to text."""

import codecs
import re

from .errors import TableError, choice
from .words import SIDE_WORDS

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Each East Asian code page keeps its everyday characters together. Korean's range lies inside Chinese's.
_EVERYDAY = {
    "cp932": rb"[\x81-\x83\x88-\x98].",
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
    "gb18030": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "big5": rb"[\xa1\xa4-\xc6].",
}


def decoded(content: bytes, name: str, encoding: str | None) -> tuple[str, str]:
    """Return the text, and its code page if that had to be guessed."""
    marked = next((code for mark, code in _MARKS.items() if content.startswith(mark)), None)
    if not marked and content[:400].count(0) > len(content[:400]) / 4:
        marked = "utf-16-le" if content[1:400:2].count(0) > content[0:400:2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or marked or "utf-8"), ""
    except (UnicodeError, LookupError) as error:
        if encoding or marked:
            raise TableError(
                f"{name} cannot be decoded as {encoding or marked}: {error}.",
                choice("Name its encoding with", "encoding"),
            ) from None
    guess = _code_page(content[:200_000].rsplit(b"\n", 1)[0] if len(content) > 200_000 else content)
    return content.decode(guess, "replace"), guess


def _code_page(sample: bytes) -> str:
    """Guess a legacy encoding. Only names depend on it, and statistics fail on a handful of letters."""
    from charset_normalizer import from_bytes

    known = [word for words in SIDE_WORDS.values() for word in words if min(word) > "\u03ff"]
    for code in ("cp1251", "gb18030", "cp932", "cp949", "koi8_r", "cp866"):
        text = sample.decode(code, "replace").casefold()
        if any(word in text for word in known):
            return code
    shares = {code: _everyday_share(sample, code) for code in _EVERYDAY}
    likeliest = max(shares, key=shares.__getitem__)
    if shares[likeliest] >= 0.75:
        return likeliest
    if not re.search(rb"[\x80-\xff]{3}", sample):
        return "cp1252"  # accents inside Latin words
    best = from_bytes(sample, cp_isolation=["cp1251", "cp1252", "cp1253", *_EVERYDAY]).best()
    return best.encoding if best else "cp1252"


def _everyday_share(sample: bytes, code: str) -> float:
    try:
        text = sample.decode(code)
        letters = {letter.encode(code) for letter in set(text) if not letter.isascii()}
    except UnicodeError:
        return 0
    is_inside_latin = re.search(r"[a-z][^\0-\x7f]", text) and not re.search(r"[^\0-\x7f]{2}", text)
    if is_inside_latin or (code == "cp949" and len(letters) < 8):  # a few could as well be Chinese
        return 0
    return sum(bool(re.fullmatch(_EVERYDAY[code], letter, re.DOTALL)) for letter in letters) / len(letters)
