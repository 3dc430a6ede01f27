"""What every problem shares: checked data, names, copies, and judging a plan's constraints."""

import dataclasses
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import numpy as np
from scipy.special import ndtri

from ..core.checks import Data, Datum, checked, checked_names, rounding_of, table_size
from ..core.errors import InfeasibleError, InputError
from ..core.labels import SIDES, unlabelled
from ..core.numbers import Array, Score, listing, round_noise, show, show_distinct
from ..core.progress import Progress, count_plan, watched
from ..core.results import Front, Objective, Plan, Shipments
from ..flow.network import Cut, max_flow
from ..flow.units import Units

SLACK = 1e-9  # relative; by this much a fractional plan may miss a supply or demand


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

    def __post_init__(self) -> None:
        if not self.goals:
            raise TypeError(
                f"{type(self).__name__} must declare its goals, each with a name and a direction."
            )
        kinds = self.kinds()
        first = next(iter(kinds))
        size = table_size(first, getattr(self, first))
        data, names = unlabelled(self.data(), kinds, self._names())
        for name, kind in kinds.items():
            object.__setattr__(self, name, checked(name, data[name], kind, *size))
        for (side, given), count, prefix in zip(names.items(), size, "SD"):
            object.__setattr__(self, f"{side}s", checked_names(f"{side}s", given, count, prefix))
        self._reconcile(data)

    def _names(self) -> dict[str, tuple[str, ...]]:
        return {"source": self.sources, "destination": self.destinations}

    def _reconcile(self, given: dict[str, Data]) -> None:
        """Make total supply and demand equal where they differ only by the rounding of float32 or float16."""
        fields = [name for name, kind in self.kinds().items() if kind.role in ("quantity", "range")]
        errors = {name: rounding_of(given[name]) for name in fields if getattr(self, name).dtype.kind == "f"}
        if len(fields) != 2 or not any(errors.values()):
            return
        rough = max(errors, key=errors.__getitem__)
        fields.remove(rough)
        amounts = getattr(self, rough)
        # A range has two totals, of its low and of its high ends.
        for total in np.ravel(amounts.sum(axis=0)):
            for target in np.ravel(getattr(self, fields[0]).sum(axis=0)):
                if total * 1e-15 < abs(total - target) <= total * errors[rough]:
                    scaled = amounts * (target / total)
                    scaled.flags.writeable = False
                    object.__setattr__(self, rough, scaled)
                    return

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of sources and of destinations."""
        return len(self.sources), len(self.destinations)

    def replace(self, **changes: Data) -> Self:
        """Return a copy with some fields changed.

        Parameters
        ----------
        **changes
            New values by field name. Frames and series are matched to the problem by their labels.

        Examples
        --------
        >>> from tplib import MinCost
        >>> MinCost([[2]], supply=[9], demand=[5]).replace(demand=[7]).solve()
        Plan(cost 14)
        """
        kinds = self.kinds()
        allowed = [*kinds, "sources", "destinations"]
        unknown = changes.keys() - allowed
        if unknown:
            raise InputError(f"{type(self).__name__} has no {min(unknown)}; it has {', '.join(allowed)}.")
        first = allowed[0]
        size = table_size(first, changes[first]) if first in changes else self.shape
        fixed = []  # the sides whose order is settled by data that stays
        for side, old, new in zip(SIDES, self.shape, size):
            if old != new:  # a table of another size needs names of its own
                changes.setdefault(f"{side}s", ())
            is_anchored = any(
                kind.over in (side, "route") and name not in changes for name, kind in kinds.items()
            )
            if is_anchored and f"{side}s" not in changes:
                fixed.append(side)
        if fixed:
            names = {side: changes.get(f"{side}s", getattr(self, f"{side}s")) for side in SIDES}
            data, names = unlabelled(
                {name: changes[name] for name in kinds if name in changes}, kinds, names, fixed
            )
            changes = data | {f"{side}s": given for side, given in names.items()}
        return dataclasses.replace(self, **changes)

    def solve(self, progress: Progress = False) -> Plan | Front:
        """Find the optimal plan, or the whole front where there are several objectives.

        Parameters
        ----------
        progress : bool or callable
            True shows a bar while a front is found. A function is called often with ``(done, total)``,
            where `total` is None if it is not known, and can stop the solve by raising an exception.

        Returns
        -------
        Plan or Front

        Raises
        ------
        InfeasibleError
            If there is no plan.
        """
        raise NotImplementedError

    def evaluate(self, flow: Data) -> Plan:
        """Score anyone's plan.

        Parameters
        ----------
        flow : array_like, shape (m, n)
            The shipment on each route.

        Returns
        -------
        Plan
            The same shipments, with their objectives.

        Raises
        ------
        InputError
            If the plan breaks a constraint, which the message names.
        """
        shipments, slack = self._shipments("flow", flow)
        self._check_totals(*shipments.totals(), slack)
        return self.plan_of(shipments)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Problem)
            and (type(self), self.sources, self.destinations)
            == (type(other), other.sources, other.destinations)
            and all(map(np.array_equal, self.data().values(), other.data().values()))
        )

    def __setstate__(self, state: dict[str, object]) -> None:
        """Copying and unpickling make arrays writable, and an edit would leave the cached tables stale."""
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
        vars(self).update(state)

    def __hash__(self) -> int:
        return hash((type(self), self.sources, self.destinations))

    def __repr__(self) -> str:
        scalars = "".join(f", {name}={show(x)}" for name, x in self.data().items() if np.ndim(x) == 0)
        return f"{type(self).__name__}({self.shape[0]} × {self.shape[1]}{scalars})"

    @classmethod
    def kinds(cls) -> dict[str, Datum]:
        """Return what each data field holds, by name and in the constructor's order."""
        return {item.name: item.metadata["datum"] for item in dataclasses.fields(cls) if item.metadata}

    def data(self) -> dict[str, Data]:
        """Return the value of each data field, by name."""
        return {name: getattr(self, name) for name in self.kinds()}

    @cached_property
    def is_open(self) -> Array:
        """Which routes can be used at all."""
        is_open = np.ones(self.shape, bool)
        for name, kind in self.kinds().items():
            if kind.role == "preference":
                is_open &= getattr(self, name) > 0
            elif kind.over == "route":
                is_open &= getattr(self, name) < np.inf
        return is_open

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
        """Score shipments that are known to be feasible; `evaluate` checks them first."""
        return Plan(self, self._objectives(flow), (flow,))

    def _shipments(self, name: str, flow: Data) -> tuple[Shipments, float]:
        """Check a user's table of shipments. Return them, and the relative slack that their type calls for."""
        kind = Datum("route", "flow", whole=any(kind.whole for kind in self.kinds().values()))
        plain = unlabelled({name: flow}, {name: kind}, self._names(), SIDES)[0][name]
        table = checked(name, plain, kind, *self.shape)
        on_closed = np.argwhere((table > 0) & ~self.is_open)
        if len(on_closed):
            i, j = on_closed[0]
            raise InputError(
                f"{name} at row {i + 1}, column {j + 1} is {show(table[i, j])}, "
                f"but the route {self.sources[i]} → {self.destinations[j]} is closed."
            )
        if table.dtype.kind == "i":
            return Shipments.of(table), SLACK
        return Shipments.of(table), max(SLACK, 2 * rounding_of(plain))

    def _check_totals(self, sent: Array, received: Array, slack: float) -> None:
        supply, demand = self.margins()
        require(self.sources, "ships", sent, "at most", supply, "supply", slack)
        require(self.destinations, "receives", received, "exactly", demand, "demand", slack)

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
        if cut is None:
            return None
        return explain(cut, self.sources, self.destinations, supply, demand)

    def infeasible_error(self) -> InfeasibleError:
        """Return the error to raise when there is no plan, with the reason in it."""
        return InfeasibleError(f"No plan exists: {self.why_infeasible()}")

    def _collect(self, plans: Iterable[Plan], progress: Progress) -> list[Plan]:
        """Run a search to its end; one that finds nothing means that there is no plan."""
        found = []
        with watched(progress):
            for plan in plans:
                found.append(plan)
                count_plan()
            if not found:
                raise self.infeasible_error()
        return found


class FrontProblem(Problem):
    """A problem with several objectives, whose front is what is left of some candidate plans."""

    def solve(self, progress: Progress = False) -> Front:
        """Return the whole front of the objectives in ``goals``, or raise `InfeasibleError`."""
        return Front(self._collect(self._candidates(), progress))

    def _candidates(self) -> Iterable[Plan]:
        raise NotImplementedError


def explain(
    cut: Cut, sources: Sequence[str], destinations: Sequence[str], supply: Array, demand: Array
) -> str:
    """Put a cut into words: what its destinations need, and what the sources in their reach hold."""
    needed, held = show_distinct(demand[cut.destinations].sum(), supply[cut.sources].sum())
    verb, them = ("needs", "it") if len(cut.destinations) == 1 else ("need", "them")
    need = f"{listing(destinations, cut.destinations)} {verb} {needed}"
    holders = listing(sources, cut.sources)
    if not cut.sources:
        return f"{need}, and no open route reaches {them}."
    if len(cut.sources) == 1:
        return f"{need}, and the only source that reaches {them} ({holders}) holds {held}."
    return f"{need}, and the only sources that reach {them} ({holders}) hold {held}."


def require(
    names: tuple[str, ...],
    verb: str,
    totals: Array,
    relation: Literal["at most", "at least", "exactly"],
    limits: Array,
    what: str,
    slack: float,
) -> None:
    """Raise an `InputError` unless every total keeps to its limit, within a relative slack for fractions."""
    excess = totals - limits
    if relation == "at least":
        excess = -excess
    elif relation == "exactly":
        excess = np.abs(excess)
    allowed: float | Array = 0
    if excess.dtype.kind == "f":
        # Rounding elsewhere in the plan can end up here, but an unlimited supply must not excuse everything.
        smallest = float(limits[limits > 0].min(initial=limits.max())) or math.inf
        spill = 1e-11 * math.sqrt(len(limits)) * min(sum(totals.tolist()), 1e5 * abs(smallest))
        allowed = slack * limits + spill
    broken = np.flatnonzero(excess > allowed)
    if len(broken):
        first = broken[0]
        total, limit = show_distinct(totals[first], limits[first])
        raise InputError(f"{names[first]} {verb} {total}, but its {what} requires {relation} {limit}.")


def normal_quantile(alpha: float) -> float:
    """Return K with Φ(K) = α."""
    if not 0 < alpha < 1:
        raise InputError(f"alpha is {show(alpha)}; it must lie between 0 and 1.")
    return round_noise(ndtri(alpha))


def slowest(flow: Shipments, time: Array) -> float:
    """Return the time of the slowest route in use, or 0 if nothing is shipped."""
    return round_noise(flow.on(time).max(initial=0))


def least_liked(flow: Shipments, preference: Array) -> float:
    """Return the lowest preference in use, or 1 if nothing is shipped."""
    return round_noise(flow.on(preference).min(initial=1))
