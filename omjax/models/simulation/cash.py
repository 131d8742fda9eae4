"""The cash flow of each history, year by year, and what it is worth. Each year's money falls at its end."""

import functools
import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from omjax.models.simulation.tables import Tables
from omjax.scenario import Scenario
from omjax.scenario.finance import Finance, Warranty
from omjax_kernels.economics.finance import FORCES, rate_of_return

Floats = NDArray[np.floating[Any]]


class Yearly(NamedTuple):
    """Each as (history, year), with a last year that may be a part of one. Money is that of the first year."""

    availability: Floats
    energy_availability: Floats
    energy_mwh: Floats
    revenue: Floats
    opex: Floats


class Flows(NamedTuple):
    """As (history, year from 0), in the money of each year. All but `net` are amounts, without a sign."""

    revenue: Floats
    opex: Floats
    damages: Floats
    capital: Floats
    net: Floats


def year_ends(life_years: float) -> Floats:
    """With the start, which is the end of year 0."""
    return np.minimum(np.arange(math.ceil(life_years - 1e-9) + 1.0), life_years)


def price_levels(finance: Finance, years: int) -> Floats:
    """What each year's prices are worth in the money of the first, where they do not follow inflation in full."""
    return ((1 + finance.inflation * finance.price_indexation) / (1 + finance.inflation)) ** np.arange(years)


def yearly_prices(finance: Finance, years: int) -> Floats:
    """Of a MWh, in the money of the first year."""
    given = dict(finance.price_by_year or ())
    return np.array([given.get(year + 1, finance.price_per_mwh) for year in range(years)]) * price_levels(
        finance, years
    )


def mean_price(scenario: Scenario, tables: Tables) -> float:
    """Over the hours of the life."""
    assert scenario.farm and scenario.finance
    spans = np.diff(year_ends(scenario.farm.life_years))
    if tables.prices:
        return max(float(tables.prices.prices.mean()), 0.0)
    return float(np.average(yearly_prices(scenario.finance, len(spans)), weights=spans))


def shortfalls(warranty: Warranty, yearly: Yearly) -> Floats:
    """In points, as (history, year), for the years in which it holds."""
    found = yearly.availability if warranty.basis == "time" else yearly.energy_availability
    points = 100 * (warranty.availability - found[:, : warranty.years and round(warranty.years)])
    return np.where(points > 1e-9, points, 0.0)


def flows_of(scenario: Scenario, yearly: Yearly) -> Flows:
    """Damages are owed for a part of a year in proportion."""
    farm, finance = scenario.farm, scenario.finance
    assert farm and finance
    spans = np.diff(year_ends(farm.life_years))
    flows = np.zeros((4, len(yearly.opex), len(spans) + 1))
    revenue, opex, damages, capital = flows
    revenue[:, 1:], opex[:, 1:], capital[:, -1], sign = yearly.revenue, yearly.opex, finance.decommissioning, 0
    if warranty := finance.warranty:
        points, sign = shortfalls(warranty, yearly), {"apart": 0, "received": 1, "paid": -1}[warranty.damages_are]
        damages[:, 1 : 1 + points.shape[1]] = points * warranty.damages_per_point * spans[: points.shape[1]]
    flows[..., 1:] *= (1 + finance.inflation) ** np.arange(len(spans))
    capital[:, 0] = finance.capex
    return Flows(revenue, opex, damages, capital, revenue - opex - capital + sign * damages)


def nominal_rate(finance: Finance) -> float:
    """That at which the money of each year is discounted."""
    return (1 + finance.discount_rate) * (1 + finance.inflation) - 1


def discount_factors(scenario: Scenario) -> Floats:
    """For each year from 0."""
    assert scenario.farm and scenario.finance
    return (1 + nominal_rate(scenario.finance)) ** -year_ends(scenario.farm.life_years)


def irr(net: Floats, life_years: float) -> Any:
    """The internal rate of return of each row of flows."""
    ends = year_ends(life_years)

    def value_and_slope(force: Floats) -> tuple[Floats, Floats]:
        times = _from_the_base(ends, force[..., None])
        terms = net * np.exp(-force[..., None] * times)
        return terms.sum(axis=-1), -(terms * times).sum(axis=-1)

    return rate_of_return(net @ _factors_at_forces(life_years), value_and_slope, np)


def _from_the_base(ends: Floats, force: Floats) -> Floats:
    """Below a rate of zero, values are taken at the end of life, where they stay within bounds."""
    return ends - ends[-1] * (force < 0)


@functools.lru_cache(maxsize=16)
def _factors_at_forces(life_years: float) -> Floats:
    return np.exp(-FORCES[:, None] * _from_the_base(year_ends(life_years), FORCES[:, None])).T
