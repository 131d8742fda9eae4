"""The stock of a scenario, as the kernel's shelves and the classes' needs of them."""

import itertools
import math
from statistics import NormalDist

from omjax.models.simulation.stays import Row
from omjax.models.simulation.work import Work
from omjax.scenario import Scenario
from omjax.scenario.assets import failure_factor
from omjax.scenario.stock import Part
from omjax_kernels.simulation.records.codes import NEVER, YEAR_H


def parts_of(scenario: Scenario) -> dict[str, Part]:
    """Those that are held in stock."""
    return scenario.stock.parts if scenario.stock else {}


def part_rows(scenario: Scenario, works: list[Work]) -> list[Row]:
    """Each shelf starts at its level."""
    if (stock := scenario.stock) is None:
        return []
    rows, slots = [], 0
    for place, (part, level) in enumerate(zip(stock.parts.values(), stock_levels(scenario, works), strict=True)):
        is_ordered = part.turnaround_h is None
        rows.append(
            {
                "task": len(works) + place,
                "level": level,
                "on_hand": level,
                "first_slot": slots,
                "batch": max(level - round(part.reorder_point), 1)
                if is_ordered and part.reorder_point is not None
                else 0,
                "interval_h": stock.interval_of(part) if is_ordered and part.reorder_point is None else 0.0,
                "lead_h": part.lead_time_h if is_ordered else part.turnaround_h,
                "holding_per_h": stock.holding_rate * part.price / YEAR_H,
                "order_cost": stock.order_cost,
                "emergency_h": NEVER if part.emergency_lead_time_h is None else part.emergency_lead_time_h,
                "emergency_cost": part.emergency_cost,
            }
        )
        slots += max(level, 1)
    return rows


def need_rows(scenario: Scenario, works: list[Work], tasks: list[Row]) -> list[Row]:
    """For each class in turn, the parts that its failures may need. Its task is told where they are."""
    rows: list[Row] = []
    users = [dict(part.needed_by) for part in parts_of(scenario).values()]
    for task, work in zip(tasks, works[: len(scenario.failures)], strict=False):
        shares = {place: by[work.name] for place, by in enumerate(users) if work.name in by}
        task |= {"first_need": len(rows), "needs": len(shares)}
        rows += [
            {"part": p, "below": up_to} for p, up_to in zip(shares, itertools.accumulate(shares.values()), strict=True)
        ]
    return rows


def stock_levels(scenario: Scenario, works: list[Work]) -> list[int]:
    """Those that are given, and else those for a farm with every turbine running."""
    assert scenario.farm
    by_class = dict.fromkeys(scenario.failures, 0.0)
    for work in works:
        if work.kind in ("failure", "early"):
            by_class[work.name] += work.per_h
    scale = scenario.farm.failure_factor * failure_factor(scenario.farm) * round(scenario.farm.turbines)
    return [
        _level(scenario, part, sum((by_class[n] * share for n, share in part.needed_by), part.hazard_per_h * scale))
        for part in parts_of(scenario).values()
    ]


def _level(scenario: Scenario, part: Part, per_h: float) -> int:
    """As `stock.method` sets it. The normal rule is eq. 6-1 of Cao (2015)."""
    from scipy.special import pdtr, pdtrik

    assert scenario.stock
    interval_h, availability = scenario.stock.interval_of(part), scenario.stock.availability_of(part)
    if part.level is not None or per_h == 0:
        return round(part.level or 0)
    if scenario.stock.method == "normal":
        mean, z = per_h * interval_h, NormalDist().inv_cdf(availability)
        return max(math.ceil(mean + (part.variation**2 - 1) / 2 + part.variation * math.sqrt(mean) * z), 0)
    mean = per_h * (part.lead_time_h + interval_h if part.turnaround_h is None else part.turnaround_h)
    if math.exp(-mean) >= availability:
        return 0
    level = max(math.floor(pdtrik(availability, mean)), 0)
    return level + int(pdtr(level, mean) < availability)
