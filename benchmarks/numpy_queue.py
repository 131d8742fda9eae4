"""The finite-source queue in NumPy, and the end that the two queue baselines share."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from benchmarks.blocked import Array


def waiting_ratio(turbines: int, servers: Any, load: Array) -> Array:
    """The mean wait over the mean holding time. It works in place, and skips the states that no design reaches."""
    negligible = 34.0 if load.dtype == np.float64 else 17.0
    start = np.maximum(servers, np.maximum(turbines * load / (1 + load), turbines - servers / load)) + 1
    falls = -np.log(np.clip((turbines - start) * load / servers, 1e-12, 1 - 1e-6))
    highest = (start + np.minimum(negligible / falls, math.sqrt(2 * negligible * turbines))).max() + 1
    chance, (waiting, served, rise, scratch) = np.ones_like(load), np.zeros((4, len(load)), load.dtype)
    most_servers, per_server = np.max(servers), load / servers
    for down in range(min(turbines, math.ceil(highest)), 0, -1):
        busy = servers if down >= most_servers else np.minimum(servers, down)
        np.multiply(
            per_server if down + 1 >= most_servers else np.maximum(per_server, load / (down + 1)),
            turbines - down,
            out=rise,
        )
        for mean, count in ((waiting, down - busy), (served, busy)):
            mean *= rise
            mean += np.multiply(chance, count, out=scratch)
        if down % 8 == 1:
            chance /= served
            waiting /= served
            served.fill(1)
    return waiting


def headlines(
    s: Any, possible_mwh: float, availability: Array, made: Array, lost: Array, costs: Mapping[str, Any]
) -> dict[str, Any]:
    """The metrics that come first, from the shares of the energy that are made and lost."""
    opex, rate = sum(costs.values()), s.finance.discount_rate
    energy_mwh, lost_revenue = possible_mwh * made, (possible_mwh * s.finance.price_per_mwh) * lost
    return {
        "availability": availability,
        "energy_availability": made,
        "energy_mwh": energy_mwh,
        "opex": opex,
        "lost_revenue": lost_revenue,
        "total_cost": opex + lost_revenue,
        "lcoe": (s.finance.capex * rate / (1 - (1 + rate) ** -s.farm.life_years) + opex) / energy_mwh,
    }


def named(group: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """A breakdown as metrics."""
    return {f"{group}.{name}": value for name, value in values.items()}
