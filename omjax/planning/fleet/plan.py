"""A fleet plan, as users get it."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from omjax.planning.fleet.answers import Answer
from omjax.planning.fleet.program import HELICOPTER, OFFSHORE, PORT, Question
from omjax.planning.fleet.year import Year
from omjax.planning.records import Plan
from omjax.scenario.fleet import Hired

_HOURS = ("jobs", "technician_h", "vessel_h", "downtime_h", "vessel_cost", "downtime_cost")


@dataclass(frozen=True, eq=False)
class FleetPlan(Plan):
    """The cheapest technicians and vessels. Hours and costs are those expected in a year."""

    program: str
    scenarios: int
    """The joint scenarios of the failure rates."""
    technicians: dict[str, int]
    vessels: dict[str, int]
    """Leases."""
    mother_ship: float
    """1 if it is chartered and 0 if not. In `mean-fleet`, the chance that it is."""
    cost: dict[str, float]
    """`personnel`, `vessel_fixed`, `vessel_variable`, `mother_ship` and `downtime`."""
    total_cost: float
    is_optimal: bool
    """False if the time limit was reached."""
    gap: float
    """The share of the cost that a better plan might save."""
    strategy: str
    hours: pd.DataFrame
    """A row for each category, and each way in which it is served."""
    strategies: pd.DataFrame
    """The best plan under each of the three strategies."""
    value_of_information: float | None
    """What the two-stage plan would save if the rates were known before hiring. None in `deterministic`."""
    workable_days: dict[str, float]
    """In one lease."""


def strategy_of(year: Year, answer: Answer) -> str:
    """The one that a plan amounts to."""
    flies = any(answer.hired.vessels[name] for name, kind in year.fleet.vessels.items() if kind.kind == "helicopter")
    if answer.mother_ship not in (0, 1):
        return "mixed"
    return OFFSHORE if answer.mother_ship else HELICOPTER if flies else PORT


def hours_table(question: Question, answer: Answer) -> pd.DataFrame:
    """The expected work of each category, by the kinds that do it."""
    order = list(question.year.fleet.categories)
    rows = [
        (name, *way, *(rates.probability * getattr(need, column) for column in _HOURS))
        for rates, served in zip(question.scenarios, answer.served, strict=True)
        for name, (way, need) in served.items()
    ]
    keys = ["category", "technician", "vessel"]
    table = pd.DataFrame(sorted(rows, key=lambda row: order.index(row[0])), columns=[*keys, *_HOURS])
    return table.groupby(keys, sort=False, as_index=False).sum()


def summary(answer: Answer) -> dict[str, Any]:
    """A plan as one row of a table."""
    return {
        **{f"technicians.{name}": count for name, count in answer.hired.technicians.items()},
        **{f"vessels.{name}": count for name, count in answer.hired.vessels.items()},
        "mother_ship": answer.mother_ship,
        **{f"cost.{line}": cost for line, cost in answer.cost.items()},
        "total_cost": answer.total_cost,
        "gap": answer.gap,
    }


def calls_for(year: Year, answer: Answer) -> dict[str, str]:
    """The port facilities and the training: those that Li et al. name, and those listed for what is hired."""
    section, hired = year.fleet, answer.hired
    vessels = [kind for name, kind in section.vessels.items() if hired.vessels[name]]
    kinds: list[Hired] = [*(kind for name, kind in section.technicians.items() if hired.technicians[name]), *vessels]
    facilities, training = ["storage space", "parking space"], ["project management"]
    if any(vessel.kind == "helicopter" for vessel in vessels):
        facilities += ["helipad", "fuel pumps"]
    if answer.mother_ship:
        training += ["living and working offshore"]
    return {
        "facilities": ", ".join(dict.fromkeys([*facilities, *(name for kind in kinds for name in kind.facilities)])),
        "training": ", ".join(dict.fromkeys([*training, *(name for kind in kinds for name in kind.training)])),
    }
