"""The words of the way from distributions to a plan."""

from dataclasses import replace

import numpy as np

from ...core.numbers import Array, show, show_distinct
from ...core.results import Plan
from ...models import UncertainCost
from ...picture_data.tableau import tableau_of
from ...teaching.run import Event
from ...teaching.story import Story, tell
from ...teaching.trace import Trace
from . import questions
from .algorithm import solve
from .events import Limits, Targets
from .pictures import quantiles


def steps(problem: UncertainCost) -> Trace[Plan]:
    """Go from the conceptual model to the linear programme and its prices.

    Parameters
    ----------
    problem : UncertainCost
        Up to 400 routes.

    Returns
    -------
    Trace
        The first four states hold ``curves``, the side whose distributions are drawn.

    Examples
    --------
    >>> from tplib.papers.uncertain_cost import example
    >>> steps(example()).result
    Plan(cost 721.7345)
    """
    return tell(lambda: CrispStory(problem))


class CrispStory(Story[UncertainCost]):
    models = (UncertainCost,)
    outline = {
        "concept": (
            "Model",
            "min Σ cᵢⱼ xᵢⱼ, with uncertain costs and demands and random supplies: not yet a problem.",
        ),
        "costs": (
            "Expected cost",
            "min E[Σ cᵢⱼ xᵢⱼ], with Pr{Σⱼ xᵢⱼ ≤ supply} ≥ α and Bel{Σᵢ xᵢⱼ ≥ demand} ≥ β.",
        ),
        "supplies": (
            "Safe supplies",
            "A safe supply is mean − Kσ, where K = Φ⁻¹(α).",
        ),
        "demands": ("Safe demands", "A safe demand is centre + Hσ, where H = (√3/π) ln(β/(1 − β))."),
        "solve": (
            "Solve",
            "The least expected cost, with the safe supplies and demands: a linear programme.",
        ),
        "prices": ("Prices", "Read the dual prices, which prove the plan optimal."),
    }
    labels = {
        "concept": "Model (12)",
        "costs": "Model (13)",
        "supplies": "Theorem 4, supplies",
        "demands": "Theorem 4, demands",
        "solve": "Model (15)",
    }

    def carry_out(self) -> Plan | None:
        problem = self.problem
        table = replace(
            self.table,
            title="Every number is a distribution",
            spread=problem.cost_sd,
            supply=_with_spreads(problem.supply, problem.supply_sd),
            demand=_with_spreads(problem.demand, problem.demand_sd),
            corner_names=("expected cost ± σ", ""),
            digits=4 if problem.shape[1] > 4 else 6,  # a wide table must leave room for the curves
        )
        why = (
            "A plan's cost is not a number, so plans cannot be ranked, and a constraint may or may not hold."
        )
        self.say("concept", why, table, lambda: [quantiles(problem, "supply")], curves="supply")
        table = replace(
            table, title="Costs become expected values", spread=None, corner_names=("expected cost", "")
        )
        why = "The expected total is the total of the expected costs, so the spreads of the costs drop out."
        self.say("costs", why, table, lambda: [quantiles(problem, "supply")], curves="supply")

        plan = solve(problem, self)
        if self.player:
            self.ask(questions.is_there_a_plan(problem, self.table))
        if plan is None:
            return None
        table = tableau_of(problem, plan.flow, title="The optimal plan", digits=table.digits)
        self.say(
            "solve",
            f"This is an ordinary transportation problem. Its least cost is {show(plan.point[0])}.",
            table,
        )
        why = (
            "u + v is the cost on used routes and never exceeds it; u ≤ 0, with u = 0 where supply is left. "
        )
        why += f"So nothing can save: the least expected cost is {show(plan.point[0])}."
        self.say(
            "prices",
            why,
            replace(table, extra_margin=("u", plan.source_prices, "v", plan.destination_prices)),
        )
        return plan

    def report(self, event: Event) -> None:
        problem = self.problem
        match event:
            case Limits(supply):
                for i in range(len(supply)) if self.player else ():
                    table = replace(self.table, title="", supply=[*supply[:i], *self.table.supply[i:]])
                    self.ask(questions.supply(problem, i, table))
                why = f"Each source promises only what it has with probability α. {questions.supply_sum(problem, 0)} "
                why += _totals(problem.supply, supply)
                table = replace(self.table, title="The safe supplies", supply=supply)
                self.say(
                    "supplies", why, table, lambda: [quantiles(problem, "supply", True)], curves="supply"
                )
            case Targets(demand):
                for j in range(len(demand)) if self.player else ():
                    table = replace(self.table, title="", demand=[*demand[:j], *self.table.demand[j:]])
                    self.ask(questions.demand(problem, j, table))
                why = f"Each destination asks for what is enough with belief β. {questions.demand_sum(problem, 0)} "
                why += _totals(problem.demand, demand)
                table = replace(self.table, title="The safe demands", demand=demand)
                self.say("demands", why, table, lambda: [quantiles(problem, "demand", True)], curves="demand")


def _with_spreads(centres: Array, spreads: Array) -> list[str]:
    return [f"{show(centre, 4)}±{show(spread, 4)}" for centre, spread in zip(centres, spreads)]


def _totals(expected: Array, limits: list[float]) -> str:
    return "The total moves from {} to {}.".format(*show_distinct(expected.sum(), np.sum(limits), digits=5))
