"""What the work of each year cost. Arrays are (year, lane)."""

from typing import Any, NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax.models.daily.dates import has_years, is_there
from omjax.models.daily.design import Design
from omjax.models.daily.layout import Row, booked, requested
from omjax.models.economics import permanent_count
from omjax.models.fleet import backup_of, flight_cost, hire_cost
from omjax.models.output import possible_energy
from omjax.scenario.schema import HOURS_PER_YEAR, Failure
from omjax_kernels.daily.farm import DAY_H, YEAR_DAYS, Hire
from omjax_kernels.daily.life import Year
from omjax_kernels.maths.lanes import ratio


class Spending(NamedTuple):
    """The cost lines that depend on the work, and the use of vessels behind them."""

    costs: dict[str, Array]
    hired_days: dict[str, Array]
    mobilisations: dict[str, Array]
    flights: dict[str, Array]


def undone(years: Year) -> Array:
    """The jobs that each year adds to those that are never done, as (year, queue, lane)."""
    return years.tally.lapsed + jnp.diff(years.open_jobs, axis=0, prepend=0.0)


def spending(design: Design, years: Year) -> Spending:
    """Work that is left undone is charged all the same, so that neglect is never cheap."""
    site, vessels, is_service = design.scenario.site, design.scenario.vessels, design.farm.queues.is_service
    left, prices = undone(years), design.by_row(_parts_cost)
    spent = (years.tally.jobs - left) * prices
    hires = {name: _hire(design, years, name) for name, vessel in vessels.items() if vessel.is_chartered}
    flights = {name: _flights(design, years, name) for name, vessel in vessels.items() if vessel.flies}
    nothing = jnp.zeros_like(spent[:, 0])
    costs: dict[str, Any] = {
        "charter": sum((hire_cost(vessels[name], hire.present, hire.waiting) for name, hire in hires.items()), nothing),
        "mobilisation": sum((hire.arrivals * vessels[name].mobilisation_cost for name, hire in hires.items()), nothing),
        "flights": sum((trips * flight_cost(site, vessels[name]) for name, trips in flights.items()), nothing),
        "parts": (spent * ~is_service).sum(axis=1),
        "service": (spent * is_service).sum(axis=1),
        "deferred": (left * (prices + is_service * _saved_by_neglect(design, years))).sum(axis=1),
    }
    permanent = [vessel for vessel in vessels.values() if vessel.hire == "permanent"]
    if any(map(has_years, permanent)):
        number = jnp.arange(len(nothing), dtype=nothing.dtype)[:, None]
        rates = sum(permanent_count(vessel) * vessel.day_rate * is_there(vessel, number) for vessel in permanent)
        costs["vessels"] = nothing + rates * years.days.sum(axis=1)
    return Spending(
        costs, {n: hire.present for n, hire in hires.items()}, {n: hire.arrivals for n, hire in hires.items()}, flights
    )


def _parts_cost(row: Row) -> Any:
    job = row.job
    early = row.is_early and isinstance(job, Failure) and job.early_parts_cost is not None
    return getattr(job, "early_parts_cost" if early else "parts_cost")


def _saved_by_neglect(design: Design, years: Year) -> Array:
    """The wages, the hire and the lost production of one job, at the hours of work that the weather allows."""
    scenario, queues = design.scenario, design.farm.queues
    assert scenario.farm and scenario.site and scenario.crew and scenario.finance
    day_h = jnp.maximum(years.tally.window_h.sum(axis=0) / years.days.sum(axis=(0, 1)), 1.0)
    wages = queues.team * scenario.crew.shifts_per_day * scenario.crew.cost_per_year / YEAR_DAYS
    hire = design.by_row(lambda row: (v := scenario.vessels[row.job.vessel]).day_rate * v.is_chartered)
    revenue = possible_energy(scenario.farm, scenario.site, design.tables.power) * scenario.finance.price_per_mwh
    return queues.work_h * ((wages + hire) / day_h + queues.size * revenue / design.farm.turbines / HOURS_PER_YEAR)


def _hire(design: Design, years: Year, name: str) -> Hire:
    """Vessel-days and mobilisations. Each round of a service is a campaign of its own, paid in whole periods."""
    vessel, tally = design.scenario.vessels[name], years.tally
    days = waiting = times = jnp.zeros_like(tally.spares_h)
    names = [*requested(design.scenario, design.rows), *booked(design.scenario, design.rows)]
    if name in names:
        days, waiting, times = (
            jnp.concatenate(each, axis=1)[:, names.index(name)] for each in zip(*tally.hires, strict=True)
        )
    for i, row in enumerate(design.rows):
        if row.is_service and row.job.vessel == name and not vessel.booked_dates:
            campaigns, busy_days = ratio(tally.jobs[:, i], design.farm.queues.units[i]), tally.busy_days[:, i]
            paid = each = ratio(busy_days.sum(axis=0), campaigns.sum(axis=0))
            if vessel.charter_h is not None:
                period = jnp.maximum(vessel.charter_h / DAY_H, 1.0)
                paid = period * (jnp.maximum(each / period + 0.5, 1.0) if design.relaxed else jnp.ceil(each / period))
            days, times = days + busy_days * ratio(paid, each), times + campaigns
            waiting += tally.stormy_days[:, i] * ratio(paid, each)
    return Hire(*(value * design.vessel_counts[name] for value in (days, waiting, times)))


def _flights(design: Design, years: Year, name: str) -> Array:
    """Each crew is dropped and fetched in every shift, in as many trips as its size takes."""
    scenario, tally, team = design.scenario, years.tally, design.farm.queues.team
    assert scenario.crew
    seats = scenario.vessels[name].passengers
    first = design.by_row(lambda row: row.job.vessel == name)
    second = design.by_row(lambda row: backup_of(scenario, row.job) == name)
    trips = jnp.minimum(team, 1.0) if seats is None else jnp.ceil(team / seats - 1e-4)
    by_backup = 0.0 if tally.backup_visits is None else tally.backup_visits
    return (2 * trips * (first * tally.visits + (second - first) * by_backup)).sum(axis=1)
