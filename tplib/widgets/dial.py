"""One number, with a slider to move it and a box to type it exactly."""

import math
from collections.abc import Callable, Sequence

import ipywidgets as ui
import numpy as np

from ..core.checks import Datum
from ..core.errors import InputError
from ..core.numbers import Array, round_noise, show
from ..marking.exact import M, plain, read_exact

CONFIDENCES = (0.5, 0.6, 0.7, 0.75, 0.8, 0.85, 0.9, 0.925, 0.95, 0.975, 0.99, 0.995, 0.999)


class Dial(ui.HBox):
    """The slider runs over `stops`. The box holds the value in use, which may lie between or beyond them.

    `on_move` is given each new number, and `on_typo` the reason why a text is none. The dial does not
    take a value by itself: its owner calls `show` with the one that the picture uses.
    """

    def __init__(
        self,
        label: str,
        stops: Sequence[float],
        on_move: Callable[[float], None],
        on_typo: Callable[[str], None],
    ) -> None:
        self.stops, self._on_move, self._on_typo = list(stops), on_move, on_typo
        self.box = ui.Text(description=label, continuous_update=False)
        self.slider = ui.IntSlider(0, 0, len(stops) - 1, readout=False)
        super().__init__([self.box, self.slider])
        self.add_class("tplib-dial")
        self._is_showing = False
        self.box.observe(self._typed, "value")
        self.slider.observe(self._slid, "value")

    def show(self, value: float) -> None:
        """Display a value, with the slider at the nearest stop."""
        self._is_showing = True
        try:
            self.box.value = "M" if value == math.inf else show(value)
            within = min(max(value, self.stops[0]), self.stops[-1])
            self.slider.value = int(np.abs(np.subtract(self.stops, within)).argmin())
        finally:
            self._is_showing = False

    def _slid(self, _: object) -> None:
        if not self._is_showing:
            self._on_move(self.stops[self.slider.value])

    def _typed(self, _: object) -> None:
        if self._is_showing:
            return
        text = self.box.value.strip()
        try:
            value = M if text.lower() in ("inf", "∞", "closed", "-") else read_exact(text.removesuffix("%"))
        except InputError as error:
            self._on_typo(f"{self.box.description}: {error}")
            return
        self._on_move(round_noise(plain(value) / 100) if text.endswith("%") else plain(value))


def stops_for(kind: Datum, values: Array) -> list[float]:
    """Return round numbers that cover a field's entries, with room to spare."""
    if kind.role in ("alpha", "level"):
        usual = [*CONFIDENCES, 0.05, 0.1, 0.25, 0.9999] if kind.role == "level" else CONFIDENCES
        own = [float(values)] if values.ndim == 0 else []
        return sorted([*own, *(stop for stop in usual if not np.isclose(stop, own, 0, 1e-5).any())])
    if kind.role == "preference":
        return [twentieths / 20 for twentieths in range(21)]
    sizes = np.abs(values[np.isfinite(values) & (values != 0)]).astype(float)
    if sizes.size:  # a big M or an "unlimited" supply would squeeze all the rest into one stop
        sizes = sizes[sizes / 1000 <= np.quantile(sizes, 0.3, method="lower")]
    top = min(2 * float(sizes.max(initial=0)), 1e300) or 10
    is_whole = kind.whole or (kind.role != "spread" and (sizes == sizes.round()).all())
    if is_whole:
        top = max(top, 10)
    unit = 10.0 ** math.floor(math.log10(top / 200))
    step = next(unit * factor for factor in (1, 5, 10) if top / (unit * factor) <= 200)
    if is_whole:
        step = max(step, 1)
    last = math.ceil(top / step)
    return [round_noise(step * k) for k in range(-last if (values < 0).any() else 0, last + 1)]
