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
    chance, (waiting, served, beyond, scratch) = np.ones_like(load), np.zeros((4, len(load)), load.dtype)
    most_servers, busy = np.max(servers), servers
    for down in range(min(turbines, math.ceil(highest)), 0, -1):
        chance *= busy
        np.multiply(load, turbines - down, out=beyond)
        beyond += chance
        chance /= beyond
        np.multiply(load, turbines - down, out=scratch)
        np.divide(scratch, beyond, out=beyond)
        busy = servers if down >= most_servers else np.minimum(servers, down)
        for mean, count in ((waiting, down - busy), (served, busy)):
            mean *= beyond
            mean += np.multiply(chance, count, out=scratch)
    return waiting / served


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
