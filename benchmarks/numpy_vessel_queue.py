"""The vessel-queue model in blocked NumPy, as the baseline for speed and a second implementation.

It has the same formulae and gives the same metrics, for a farm built like Huang's: one kind of vessel for each class
of failure, with given good days. What does not vary stays a scalar, and blocks fit in the cache.
"""

import functools
from collections.abc import Mapping
from typing import Any

import numpy as np

import omjax
from benchmarks.blocked import YEAR_H, Array, in_blocks, possible_energy
from benchmarks.numpy_queue import headlines, named, waiting_ratio


def sweep(farm: omjax.Scenario, designs: Mapping[str, Array], dtype: type, size: int = 8192) -> dict[str, Array]:
    """Every metric of every design, in blocks of the given size."""
    return in_blocks(functools.partial(_block, farm, possible_energy(farm)), designs, dtype, size)


def _block(s: Any, possible_mwh: float, varied: Mapping[str, Array]) -> dict[str, Any]:
    n, closed_h = s.farm.turbines, varied["site.access.closed_season_h"]
    good, closed = varied["site.access.good_days"] * s.site.access.clear_days, closed_h / YEAR_H
    count = {name: varied.get(f"vessels.{name}.count", vessel.count) for name, vessel in s.vessels.items()}
    voyage_h = varied["site.distance_km"] / s.vessels["small_boat"].speed_km_h
    productive_h, start_h = s.crew.shift_h - 2 * voyage_h, 12 + voyage_h
    held_per_work_h = 24 / (productive_h * good * (1 - closed))

    per_h, delays, free_h, held = {}, {}, {}, {}
    for name, failure in s.failures.items():
        rate = sum(part.rate_per_year * dict(part.shares).get(name, 0) for part in s.components.values())
        per_h[name] = varied["farm.failure_factor"] * (rate / YEAR_H)
        days = np.ceil(failure.repair_h / productive_h - 1e-4)
        open_h = 24 * days / good
        outlasting = np.maximum((open_h - 24) / (YEAR_H - closed_h) - 0.5, 0)
        delays[name] = {
            "preparation": failure.lead_time_h,
            "closed_season": closed * (closed_h * (0.5 + outlasting) + open_h - 12),
            "storm": open_h * (1 - good),
            "shift": start_h,
            "repair": 24 * days,
        }
        free_h[name] = sum(delays[name].values())
        held[failure.vessel] = per_h[name] * failure.repair_h * held_per_work_h
    stopped = unqueued = sum(per_h[name] * free_h[name] for name in per_h)

    served_by, queue_h = {failure.vessel: name for name, failure in s.failures.items()}, {}
    for vessel in s.vessels:
        name = served_by[vessel]
        holding_h = free_h[name] + voyage_h
        load = per_h[name] * holding_h / (1 + np.maximum(stopped - per_h[name] * free_h[name], 0))
        queue_h[vessel] = delays[name]["vessel"] = holding_h * waiting_ratio(n, count[vessel], load)
        stopped = stopped + per_h[name] * queue_h[vessel]

    running = 1 / (1 + stopped)
    team = s.failures["small_parts"].technicians
    lifted = held["crane_barge"] + held["crane_ship"]
    strains = [team / s.crew.technicians * sum(held.values()), (held["small_boat"] + lifted) / count["small_boat"]]
    strains += [held[vessel] / count[vessel] for vessel in ("supply_boat", "crane_barge", "crane_ship")]
    workload = n * running * functools.reduce(np.maximum, strains)
    kept, running_h = 1 / np.maximum(workload, 1), YEAR_H * running
    idle = kept * np.maximum(workload - 1, 0)
    downtime_h = {
        "lifting": 0.0,
        **{cause: running_h * sum(per_h[k] * delays[k][cause] for k in per_h) for cause in delays["small_parts"]},
        "spares": 0.0,
        "service": 0.0,
        "overload": running_h * idle,
    }
    hired = {name: n * running * held[name] for name, vessel in s.vessels.items() if vessel.is_chartered}
    charter = 365 * sum(s.vessels[name].day_rate * hired[name] for name in hired)
    parts = n * running_h * sum(per_h[name] * failure.parts_cost for name, failure in s.failures.items())
    costs = {
        "technicians": s.crew.technicians * s.crew.cost_per_year,
        "vessels": 365 * sum(count[name] * v.day_rate for name, v in s.vessels.items() if not v.is_chartered),
        "charter": charter * kept,
        "mobilisation": 0.0,
        "flights": 0.0,
        "parts": parts * kept,
        "service": 0.0,
        "deferred": (charter + parts) * idle,
        "stock_holding": 0.0,
        "stock_orders": 0.0,
        "fixed": 0.0,
    }
    availability = running * kept
    return {
        **headlines(s, possible_mwh, availability, availability, running * (stopped + idle), costs),
        **named("downtime_h", downtime_h),
        **named("cost", costs),
        **named("failures_per_year", {name: YEAR_H * availability * per_h[name] for name in per_h}),
        **named("failure_downtime_h", {k: running_h * per_h[k] * (free_h[k] + delays[k]["vessel"]) for k in per_h}),
        **named("on_hire", {name: share * kept for name, share in hired.items()}),
        "workload": workload,
        "availability_with.repairs_only": 1 / (1 + sum(per_h[name] * delays[name]["repair"] for name in per_h)),
        "availability_with.no_queue": 1 / (1 + unqueued),
        **named("jobs_at_once", count),
        **named("queue_h", queue_h),
        **named("good_days", dict.fromkeys(count, good)),
        **named("closed_season_h", dict.fromkeys(count, closed_h)),
    }
