"""From the sums of each year to the metrics. Each has a value for each lane."""

from collections.abc import Callable
from typing import Any, NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax.models import economics
from omjax.models.daily.calendar import carried_by
from omjax.models.daily.costs import Spending, spending, undone
from omjax.models.daily.design import Design
from omjax.models.daily.layout import NOBODY, Row
from omjax.models.daily.stock import over_the_life
from omjax.models.economics import named
from omjax.models.fleet import seats_limit_crews
from omjax.models.fuel import Ferrying, Use, fuel_metrics
from omjax.models.model import Metrics
from omjax.models.output import possible_energy
from omjax.scenario.paths import with_values
from omjax_kernels.daily.farm import YEAR_DAYS
from omjax_kernels.daily.life import Year
from omjax_kernels.daily.rules import CAUSES
from omjax_kernels.maths.lanes import column, ratio

BY_YEAR = ("availability", "energy_mwh", "opex")


class Results(NamedTuple):
    """The metrics of all farm models, those that only these have, and some by year as (year, lane)."""

    common: Metrics
    further: Metrics
    by_year: dict[str, Array]


def results(design: Design, years: Year) -> Results:
    """Add up a life."""
    scenario, tally = design.scenario, years.tally
    assert scenario.farm and scenario.site
    life_years = years.days.sum(axis=(0, 1)) / YEAR_DAYS
    # Each division would be a loop of its own to compile.
    per_year, per_turbine_year = 1 / life_years, 1 / (design.farm.turbines * life_years)

    def annual(values: Array) -> Array:
        return values.sum(axis=0) * per_year

    def by_class(values: Array) -> dict[str, Array]:
        each = values.sum(axis=0) * per_turbine_year
        rows = [(row.name, each[i]) for i, row in enumerate(design.rows) if not row.is_service]
        return {name: jnp.asarray(sum(value for own, value in rows if own == name)) for name in scenario.failures}

    spent, (stock, stock_cost) = spending(design, years), over_the_life(years)
    downtime_h = {cause: hours * per_turbine_year for cause, hours in _downtime(design, years).items()}
    availability = years.available.sum(axis=(0, 1)) / years.days.sum(axis=(0, 1))
    made = years.produced.sum(axis=(0, 1)) / years.possible.sum(axis=(0, 1))
    costs = _annual(spent.costs, per_year)
    operation = economics.Operation(
        availability, 1 - ratio(made, availability), downtime_h, by_class(tally.jobs), costs, stock
    )
    # The tables cover the longest life of a sweep, whose mean wind is not that of a shorter one.
    windiness = years.possible.sum(axis=(0, 1)) / years.days.sum(axis=(0, 1))
    power = design.tables.power
    own = with_values(scenario, {"farm.efficiency": scenario.farm.efficiency * windiness}) if power else scenario
    common = economics.farm_metrics(own, operation, power)

    on_hire = _annual(spent.hired_days, per_year / YEAR_DAYS)
    mobilisations, flights = _annual(spent.mobilisations, per_year), _annual(spent.flights, per_year)
    common |= fuel_metrics(scenario, Use(_ferrying(design, years, life_years), on_hire, mobilisations, flights))
    left = undone(years).sum(axis=0)
    possible_mwh = possible_energy(scenario.farm, scenario.site, power) / YEAR_DAYS / (1 if power else windiness)
    further = {
        **named("failure_downtime_h", by_class(tally.stopped_h)),
        **{
            f"service_done.{row.name}": 1 - ratio(left[i], tally.jobs[:, i].sum(axis=0))
            for i, row in enumerate(design.rows)
            if row.is_service
        },
        "open_repairs": _of(design, years.open_jobs[-1], lambda row: not row.is_service),
        **_use(design, years, spent),
        **named("on_hire", on_hire),
        **named("mobilisations_per_year", mobilisations),
        **named("flights_per_year", flights),
    }
    months = min(12, 12 * design.tables.sizes.whole_years)
    by_month = {
        "availability": ratio(years.available.sum(axis=0), years.days.sum(axis=0)),
        "energy_mwh": possible_mwh * annual(years.produced),
    }
    further |= {f"by_month.{name}.{m + 1:02}": values[m] for name, values in by_month.items() for m in range(months)}
    varying = sum(spent.costs.values()) + stock_cost
    whole = design.tables.sizes.whole_years
    by_year = (
        years.available.sum(axis=1) / YEAR_DAYS,
        possible_mwh * years.produced.sum(axis=1),
        varying + (common["opex"] - annual(varying)),
    )
    common, further = ({k: v for k, v in group.items() if not k.endswith(NOBODY)} for group in (common, further))
    return Results(common, further, {name: values[:whole] for name, values in zip(BY_YEAR, by_year, strict=True)})


def year_metrics(by_year: dict[str, Array]) -> Metrics:
    """Each whole year, and the deviation between them."""
    metrics: Metrics = {}
    for name, values in by_year.items():
        if len(values) > 1:
            metrics[f"year_spread.{name}"] = jnp.sqrt(values.var(axis=0, ddof=1) + 1e-30)
    for name, values in by_year.items():
        metrics |= {f"by_year.{name}.{year:02}": value for year, value in enumerate(values, 1)}
    return metrics


def _annual(by_year: dict[str, Array], per_year: Array) -> dict[str, Array]:
    """The mean of each over the years, in one sum."""
    if not by_year:
        return {}
    sums = jnp.stack(jnp.broadcast_arrays(*by_year.values()), axis=1).sum(axis=0)
    return dict(zip(by_year, sums * per_year, strict=True))


def _loads(years: Year) -> tuple[Array, Array]:
    """The days of a team's work in each queue, and those that are owed to its backup."""
    load, by_backup = years.tally.load.sum(axis=0), years.tally.backup_load
    return load, jnp.zeros_like(load) if by_backup is None else by_backup.sum(axis=0)


def _of(design: Design, values: Array, chosen: Callable[[Row], bool]) -> Array:
    """The sum over some queues."""
    return sum((values[i] for i, row in enumerate(design.rows) if chosen(row)), jnp.zeros_like(values[0]))


def _downtime(design: Design, years: Year) -> dict[str, Array]:
    tally = years.tally

    causes, stopped_h = dict(zip(CAUSES, tally.causes_h.sum(axis=0), strict=True)), tally.stopped_h.sum(axis=0)
    own_h = _of(design, stopped_h, lambda row: row.job.units is None and not row.is_service)
    return causes | {
        "shift": jnp.maximum(own_h - sum(causes.values()), 0.0),
        "spares": tally.spares_h.sum(axis=0),
        "service": _of(design, stopped_h, lambda row: row.is_service),
        "grid": _of(design, stopped_h, lambda row: row.job.units is not None and not row.is_service),
    }


def _ferrying(design: Design, years: Year, life_years: Array) -> dict[str, Ferrying]:
    """For each boat with an engine power. A shift that the weather cuts short counts in part."""
    scenario, tally, found = design.scenario, years.tally, {}
    assert scenario.crew and scenario.site
    crew = scenario.crew
    for name, vessel in scenario.vessels.items():
        if vessel.commutes and vessel.power_kw is not None:
            first, second = (column(flags, life_years.dtype) for flags in carried_by(scenario, design.rows, name))
            load, backup_load = _loads(years)
            teams = (first * load + (second - first) * backup_load) * crew.shifts_per_day / life_years
            shift_h = (crew.shift_h - 2 * vessel.voyage_h(scenario.site.commute_km)) * crew.efficiency
            by_backup = ratio(backup_load, load)
            calm_h = tally.window_h.sum(axis=0) * (first + (second - first) * by_backup)
            shifts = calm_h.max(axis=0) / shift_h / life_years
            found[name] = Ferrying(teams.sum(axis=0), (teams * design.farm.queues.team).sum(axis=0), shifts)
    return found


def _use(design: Design, years: Year, spent: Spending) -> Metrics:
    """The shares of the technicians' and the vessels' working time, storms included, that went into jobs."""
    scenario, team, days = design.scenario, design.farm.queues.team, years.days.sum(axis=(0, 1))
    assert scenario.crew
    load, backup_load = _loads(years)
    metrics: Metrics = {"crew_use": ratio((load * team).sum(axis=0), days * scenario.crew.technicians)}
    for name, vessel in scenario.vessels.items():
        if vessel.is_chartered:
            worked = _of(design, load, lambda row, n=name: row.job.vessel == n)  # type: ignore[misc]
            metrics[f"vessel_use.{name}"] = ratio(worked, spent.hired_days[name].sum(axis=0))
        else:
            first, second = (column(flags, load.dtype) for flags in carried_by(scenario, design.rows, name))
            people = (team * (first * load + (second - first) * backup_load)).sum(axis=0)
            seats: Any = vessel.passengers
            room = seats * design.vessel_counts[name] if seats_limit_crews(vessel) else scenario.crew.technicians
            metrics[f"vessel_use.{name}"] = ratio(people, days * room)
    return metrics
