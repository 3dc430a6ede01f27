"""The words that give a cell a meaning: titles of fields, and labels of margins and sums."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from ..models import MODELS
from .cells import Cell
from .values import Kind

FIELDS = {name: kind for model in MODELS.values() for name, kind in model.kinds().items()}
SIDES = ("supply", "demand")


def side_of(field: str) -> str:
    """Return "supply" or "demand" for a field of those amounts or of their ranges, and otherwise ""."""
    side = field.removesuffix("_range")
    return side if side in SIDES else ""


def _set(text: str) -> set[str]:
    return set(text.split())


CAPACITY = _set("capacity capacities capacidad capacidade capacité kapazität kapasitas")
SIDE_WORDS = {
    "supply": CAPACITY
    | _set(
        "supply supplies output production available availability stock oferta ofertas offre offerta angebot "
        "aanbod podaż arz disponibilidad disponibilidade disponibilité pasokan persediaan penawaran запасы запас "
        "предложение 供应量 供应 供给 供给量 产量 供給 供給量 공급 공급량"
    ),
    "demand": _set(
        "demand demands required requirement requirements need needs needed orders demanda demandas demande domanda "
        "procura bedarf nachfrage vraag popyt talep permintaan kebutuhan потребности потребность спрос 需求量 需求 "
        "销量 需要 需要量 수요 수요량"
    ),
}
_SYMBOLS = dict.fromkeys(_set("ai a_i aᵢ s_i sᵢ"), "supply")
_SYMBOLS |= dict.fromkeys(_set("bj b_j bⱼ d_j dⱼ"), "demand")
_TOTAL = _set(
    "total totals sum sums subtotal totale totaal summe gesamt jumlah итого всего сумма 合计 总计 合計"
)
_MOVED = _set("shipped sent received delivered supplied outflow inflow lhs enviado recibido recebido")
_PERHAPS_SUMS = _set("suma soma somme used met")  # or places
_FILLERS = _set(
    "in out of per from to units unit amount quantity qty grand actual limit rhs value the range row column level"
)
_ENDS = dict.fromkeys(_set("low min minimum lower least mínima mínimo"), "low") | dict.fromkeys(
    _set("high max maximum upper most máxima máximo"), "high"
)
# Depot supply labels a margin, but Supply Depot is a place.
_LAST_IN_NAMES = _set("depot centre center hub base station island town park valley")
PLACES = _set("supplier plant factory")  # these head a list, but may as well name a point
SOURCES = PLACES | _set("source from origin origen origem sumber asal von")
DESTINATIONS = _set("destination to dest destino customer market sink tujuan nach")
_KINDS_OF_POINT = {
    "supply": SOURCES | _set("mine quarry mill farm producer"),
    "demand": DESTINATIONS | _set("shop store retailer client outlet buyer"),
}
_HEADINGS = _set("value amount quantity name") | _ENDS.keys() | SOURCES | DESTINATIONS
_NUMBERING = _set("no nr n id # № nº n° index row number") | {"s n", "s no", "sl no", "sr no"}
_PLANS = _MOVED | _set(
    "ship shipment shipments flow flows allocation allocations plan solution decision decisions variables "
    "quantity quantities amounts envíos solución alokasi"
)
_LIMITS = _ENDS.keys() | CAPACITY | _set("limit limits bound bounds cap allowed")
RESULTS = _set("answer result optimum objective")
_GENERIC = _set("unit matrix table data nodes points values vector list")
_SYNONYMS = {
    "cost": _set("costs costo costos coste costes custo custos coût coûts costi kosten biaya стоимость затраты "
                 "тарифы 运价 运费 成本 費用"),
    "profit": _set("profits profitability revenue revenues earnings gain gains contribution ganancia ganancias "
                   "beneficio beneficios utilidad utilidades lucro lucros bénéfice bénéfices profitto profitti "
                   "gewinn gewinne deckungsbeitrag winst zysk keuntungan laba прибыль прибыли доход 利润 利益 收益"),
    "time": _set("times tiempo tiempos zeit waktu время"),
    "mean": _set("means"),
    "sd": _set("std sigma standard_deviation standard_deviations"),
    "preference": _set("preferences"),
    "supply": _set("supplies"),
    "demand": _set("demands"),
    "supply_range": _set("supply_ranges"),
    "demand_range": _set("demand_ranges"),
    "alpha": _set("α"),
    "beta": _set("β"),
}  # fmt: skip
_FIELD_OF = {word: field for field, found in _SYNONYMS.items() for word in (field, *found)}
MAIN = ("cost", "time", "mean", "profit", "")  # a model's first table may stand under any of these titles


class Label(NamedTuple):
    """What the word at the head of a row or column says about that line."""

    side: str  # "supply", "demand", or "" for a line that is only called a total
    is_sum: bool = False
    end: str = ""  # "low" or "high"
    is_sure: bool = True  # false if other words stand with it, as in Stock Yard


@lru_cache(maxsize=16_384)
def words_in(text: str) -> tuple[str, ...]:
    """Return the words in lower case, without punctuation or a unit in brackets."""
    plain = re.sub(r"\(.*?\)|\[.*?\]", "", unicodedata.normalize("NFKC", text[:500]).casefold())
    return tuple(re.findall(r"[^\W_]+", plain))


def wording(cell: Cell | None) -> str:
    """Return a cell's text if that can have a meaning. A name behind an apostrophe has none."""
    if cell is None or cell.kind != Kind.TEXT or str(cell.raw).lstrip().startswith("'"):
        return ""
    return cell.text


@lru_cache(maxsize=16_384)
def field_named(text: str) -> str:
    """Return the field that this text is the title of, or ""."""
    found = words_in(text)
    for title in ("_".join(found), "_".join(word for word in found if word not in _GENERIC)):
        for name in (text.strip(), title, _FIELD_OF.get(title, "")):
            if name in FIELDS:
                return name
    return ""


def fields_mentioned(text: str) -> list[str]:
    """Return the tables that a caption speaks of, as "Profit per crate" does; the likeliest first."""
    text = re.sub(r"(non|not[- ]for)[- ]?profit", "", text.casefold())
    found = {_FIELD_OF.get(word) for word in re.findall(r"[^\W_]+", text)}
    order = ["profit", "mean", "cost", "time", "preference"]
    is_maximised = bool(re.search(r"\bmaximi[sz]|максимиз|利润|利益", text))
    # As in "Minimise cost to protect profit", or "to maximise efficiency".
    if re.search(r"\bminimi[sz]", text) and not (is_maximised and "profit" in found):
        order.append(order.pop(0))
    if is_maximised:
        found.add("profit")
    if re.search(r"standard deviation|\bstd\b", text):
        return ["sd"]
    return [field for field in order if field in found]


@lru_cache(maxsize=16_384)
def label_of(text: str) -> Label | None:
    """Return what a heading says, or None for a name such as "Mill" or "Supply 3"."""
    if text in _SYMBOLS:
        return Label(_SYMBOLS[text])
    found = words_in(text)
    if (
        text.startswith("=")
        or not 0 < len(found) <= 3
        or found[-1] in _LAST_IN_NAMES
        or any(word.isdecimal() or (len(word) == 1 and word.isascii()) for word in found)
    ):
        return None
    sides = [side for side, known in SIDE_WORDS.items() if known.intersection(found)]
    is_sum = any(word in _TOTAL or word in _MOVED or word in _PERHAPS_SUMS for word in found)
    if len(sides) > 1 or not (sides or is_sum):
        return None
    side = sides[0] if sides else ""
    ends = [_ENDS[word] for word in re.findall(r"\w+", text.casefold()) if word in _ENDS]
    others = set(found).difference(SIDE_WORDS.get(side, ()), _TOTAL, _MOVED, _FILLERS, _ENDS)
    return Label(side, is_sum, ends[0] if ends else "", not others)


def label_in(cell: Cell) -> Label | None:
    """Return what a cell says as a heading."""
    return label_of(wording(cell))


def is_sure_label(cell: Cell) -> bool:
    """Tell whether a cell labels a margin or a sum, with no other word that could make it a name."""
    label = label_in(cell)
    return label is not None and label.is_sure


def side_named(text: str) -> str:
    """Return "supply" or "demand" if the text can mean nothing else, and otherwise ""."""
    label = label_of(text)
    return label.side if label and label.is_sure and not label.is_sum else ""


def side_of_points(text: str) -> str:
    """Return "supply" for a heading such as Plants, "demand" for one such as Shop, and otherwise ""."""
    return next((side for side, known in _KINDS_OF_POINT.items() if is_one_of(text, known)), "")


def is_caption(text: str) -> bool:
    """Tell whether the text could stand over all the columns of a matrix, and is hardly the name of one."""
    return bool(fields_mentioned(text)) or len(words_in(text)) > 3 or text.endswith(":")


def end_named(text: str) -> str:
    """Return "low" or "high" for a heading such as Min, else ""."""
    return _ENDS.get(" ".join(words_in(text)), "")


def is_one_of(text: str, known: set[str]) -> bool:
    """Tell whether the text is one of some words, or its plural."""
    title = " ".join(words_in(text))
    return title in known or title.removesuffix("s") in known


def is_heading(text: str) -> bool:
    """Tell whether the text is a word that heads a list, and so not the name of a point."""
    return bool(label_of(text) or field_named(text)) or is_one_of(text, _HEADINGS)


def could_be_name(text: str) -> bool:
    """Tell whether a word that heads a list is also what someone might call one place."""
    return " ".join(words_in(text)) in PLACES | {"customer", "market", "n", "sd", "alpha", "beta"}


def is_numbering(text: str) -> bool:
    """Tell whether the text heads a column of row numbers."""
    return text in _NUMBERING or " ".join(words_in(text)) in _NUMBERING


def speaks_of_plan(text: str) -> bool:
    """Tell whether a caption is about shipments, or about cost × shipments, and not about unit costs."""
    is_product = bool(re.search(r"(?i)(cost|price|profit)s?\s*(×|\*|x\s)", text))
    is_bound = is_limit(text) and len(words_in(text)) <= 3  # a longer caption may mention the plan's limits
    return not (_PLANS.isdisjoint(words_in(text)) or is_bound) and (is_product or not fields_mentioned(text))


def speaks_of_bottleneck(text: str) -> bool:
    """Tell whether a caption asks for the least time, and not for the least total of times."""
    is_least = re.search(r"(?i)minim|least|shortest", text) and fields_mentioned(text) == ["time"]
    return "total" not in words_in(text) and bool(is_least or "bottleneck" in words_in(text))


def is_limit(text: str) -> bool:
    """Tell whether a heading speaks of a bound, as Max flow does."""
    return not (_LIMITS.isdisjoint(re.findall(r"[^\W_]+", text.casefold())) or fields_mentioned(text))
