"""What every problem shares: checked data, names, copies, and judging a plan's constraints."""

import dataclasses
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Self

import numpy as np
from scipy.special import ndtri
from tqdm import tqdm

from ..core.checks import Datum, checked, checked_names, table_size
from ..core.errors import InfeasibleError, InputError
from ..core.labels import unlabelled
from ..core.numbers import Array, Score, listing, round_noise, show, show_distinct
from ..core.results import Objective, Plan, Shipments
from ..core.trace import Tableau
from ..flow.network import Cut, max_flow
from ..flow.units import Units


@dataclass(frozen=True, eq=False, repr=False)
class Problem:
    """A transportation problem. Its data is checked when it is made and cannot change afterwards.

    Parameters
    ----------
    sources, destinations : sequence of str, optional
        Names for the rows and the columns; S1, S2, … and D1, D2, … by default.
    """

    sources: tuple[str, ...] = field(default=(), kw_only=True)
    destinations: tuple[str, ...] = field(default=(), kw_only=True)

    goals: ClassVar[tuple[Objective, ...]] = ()  # in the order of a plan's point
    _corner_name: ClassVar[str]

    def __post_init__(self) -> None:
        if not self.goals:
            raise TypeError(
                f"{type(self).__name__} must declare its goals, each with a name and a direction."
            )
        kinds = self.kinds()
        first = next(iter(kinds))
        size = table_size(first, getattr(self, first))
        data, names = unlabelled(
            self.data(), kinds, {"source": self.sources, "destination": self.destinations}
        )
        for name, kind in kinds.items():
            object.__setattr__(self, name, checked(name, data[name], kind, *size))
        for (side, given), count, prefix in zip(names.items(), size, "SD"):
            object.__setattr__(self, f"{side}s", checked_names(f"{side}s", given, count, prefix))

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of sources and of destinations."""
        return len(self.sources), len(self.destinations)

    def replace(self, **changes: Any) -> Self:
        """Return a copy with some fields changed, as in ``problem.replace(alpha=0.9)``."""
        allowed = [*self.kinds(), "sources", "destinations"]
        if unknown := changes.keys() - allowed:
            raise InputError(f"{type(self).__name__} has no {min(unknown)}; it has {', '.join(allowed)}.")
        if (first := allowed[0]) in changes:  # a table of another size needs names of its own
            for side, old, new in zip(allowed[-2:], self.shape, table_size(first, changes[first])):
                if old != new:
                    changes.setdefault(side, ())
        return dataclasses.replace(self, **changes)

    def solve(self, progress: bool = False) -> Any:
        """Find the optimal plan, or the whole front where there are several objectives.

        Parameters
        ----------
        progress : bool
            Show a progress bar while a front is found.

        Raises
        ------
        InfeasibleError
            If there is no plan.
        """
        raise NotImplementedError

    def evaluate(self, flow: Any) -> Plan:
        """Score anyone's plan.

        Parameters
        ----------
        flow : array_like, shape (m, n)
            The shipment on each route.

        Raises
        ------
        InputError
            If the plan breaks a constraint, which the message names.
        """
        shipments = self._shipments("flow", flow)
        self._check_totals(*shipments.totals())
        return self.plan_of(shipments)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Problem)
            and (type(self), self.sources, self.destinations)
            == (type(other), other.sources, other.destinations)
            and all(map(np.array_equal, self.data().values(), other.data().values()))
        )

    def __hash__(self) -> int:
        return hash((type(self), self.sources, self.destinations))

    def __repr__(self) -> str:
        scalars = "".join(f", {name}={show(x)}" for name, x in self.data().items() if np.ndim(x) == 0)
        return f"{type(self).__name__}({self.shape[0]} × {self.shape[1]}{scalars})"

    @classmethod
    def kinds(cls) -> dict[str, Datum]:
        return {item.name: item.metadata["datum"] for item in dataclasses.fields(cls) if item.metadata}

    def data(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.kinds()}

    @cached_property
    def is_open(self) -> Array:
        """Which routes can be used at all."""
        tables = [
            (kind.role, getattr(self, name)) for name, kind in self.kinds().items() if kind.over == "route"
        ]
        return np.logical_and.reduce([x > 0 if role == "preference" else x < np.inf for role, x in tables])

    def margins(self) -> tuple[Array, Array]:
        """The most each source can ship, and what each destination must receive."""
        data = self.data()
        return data["supply"], data["demand"]

    def _score(self, flow: Shipments) -> tuple[Score, ...]:
        """Return the value of each of `goals`, in their order."""
        raise NotImplementedError

    def _objectives(self, flow: Shipments) -> dict[str, Any]:
        return self._named(self._score(flow))

    def _named(self, point: tuple[Score, ...]) -> dict[str, Any]:
        return {goal.name: value for goal, value in zip(self.goals, point, strict=True)}

    def plan_of(self, flow: Shipments) -> Plan:
        return Plan(self, self._objectives(flow), (flow,))

    def _shipments(self, name: str, flow: Any) -> Shipments:
        kind = Datum("route", "flow", whole=any(kind.whole for kind in self.kinds().values()))
        plain, _ = unlabelled(
            {name: flow}, {name: kind}, {"source": self.sources, "destination": self.destinations}
        )
        table = checked(name, plain[name], kind, *self.shape)
        for i, j in np.argwhere((table > 0) & ~self.is_open)[:1]:
            raise InputError(
                f"{name} at row {i + 1}, column {j + 1} is {show(table[i, j])}, "
                f"but the route {self.sources[i]} → {self.destinations[j]} is closed."
            )
        return Shipments.of(table)

    def _check_totals(self, sent: Array, received: Array) -> None:
        supply, demand = self.margins()
        require(self.sources, "ships", sent, "at most", supply, "supply")
        require(self.destinations, "receives", received, "exactly", demand, "demand")

    def cut(self) -> Cut | None:
        """Return destinations that their sources cannot serve, or None if there are none."""
        supply, demand = self.margins()
        return max_flow(self.is_open, np.maximum(supply, 0), demand)[1]

    def why_infeasible(self) -> str | None:
        """Say why there is no plan, or return None if there is one."""
        supply, demand = self.margins()
        units = Units(supply, demand)
        if units.supply.sum() < units.demand.sum():
            needed, held = show_distinct(demand.sum(), supply.sum())
            return f"total demand is {needed}, but total supply is only {held}."
        cut = self.cut()
        return cut and explain(cut, self.sources, self.destinations, supply, demand)

    def infeasible_error(self) -> InfeasibleError:
        return InfeasibleError(f"No plan exists: {self.why_infeasible()}")

    def _collect(self, plans: Iterable[Plan], progress: bool) -> list[Plan]:
        """Run a search to its end; one that finds nothing means that there is no plan."""
        found = list(tqdm(plans, desc="Front", unit=" plans") if progress else plans)
        if not found:
            raise self.infeasible_error()
        return found

    def _tableau(self, flow: Array | None = None, **changes: Any) -> Tableau:
        """Lay the problem out as a table, with a plan's shipments and bottleneck if one is given."""
        data = self.data()
        corner = self.time if hasattr(self, "time") else next(iter(data.values()))
        supply, demand = (
            data[side]
            if side in data
            else [f"{show(low)}–{show(high)}" for low, high in data[f"{side}_range"]]
            for side in ("supply", "demand")
        )
        key = f"top left: {self._corner_name}" + " · top right: preference" * ("preference" in data)
        marked = []
        if flow is not None and flow.any() and hasattr(self, "time"):
            slowest = round_noise(corner[flow > 0].max())
            marked = [
                (i, j) for i, j in np.argwhere(flow > 0).tolist() if round_noise(corner[i, j]) == slowest
            ]
            key += " · boxed: bottleneck"
        table = Tableau(
            "", self.sources, self.destinations, corner, supply, demand, self.is_open, flow,
            data.get("preference"), marked, key=key,
        )  # fmt: skip
        return dataclasses.replace(table, **changes)


def explain(
    cut: Cut, sources: Sequence[str], destinations: Sequence[str], supply: Array, demand: Array
) -> str:
    """Put a cut into words."""
    one, lone = len(cut.destinations) == 1, len(cut.sources) == 1
    needed, held = show_distinct(demand[cut.destinations].sum(), supply[cut.sources].sum())
    need = f"{listing(destinations, cut.destinations)} need{'s' * one} {needed}"
    them = "it" if one else "them"
    if not cut.sources:
        return f"{need}, and no open route reaches {them}."
    return (
        f"{need}, and the only {'source that reaches' if lone else 'sources that reach'} {them} "
        f"({listing(sources, cut.sources)}) hold{'s' * lone} {held}."
    )


def require(
    names: tuple[str, ...],
    verb: str,
    totals: Array,
    relation: str,
    limits: Array,
    what: str,
    slack: float = 1e-9,
) -> None:
    """Raise unless every total is "at most", "at least" or "exactly" its limit."""
    excess = totals - limits
    excess = {"at most": excess, "at least": -excess, "exactly": np.abs(excess)}[relation]
    allowed = 0 if excess.dtype.kind == "i" else slack * limits + 1e-11 * len(limits) ** 0.5 * totals.sum()
    for index in np.flatnonzero(excess > allowed)[:1]:
        total, limit = show_distinct(totals[index], limits[index])
        raise InputError(f"{names[index]} {verb} {total}, but its {what} requires {relation} {limit}.")


def normal_quantile(alpha: float) -> float:
    """Return K with Φ(K) = α."""
    return round_noise(ndtri(alpha))


def slowest(flow: Shipments, time: Array) -> float:
    """Return the time of the slowest route in use, or 0 if nothing is shipped."""
    return round_noise(flow.on(time).max(initial=0))


def least_liked(flow: Shipments, preference: Array) -> float:
    """Return the lowest preference in use, or 1 if nothing is shipped."""
    return round_noise(flow.on(preference).min(initial=1))
