"""The model of Besnard (2013, section 5.2): delays for weather and shifts by season, and a queue for teams."""

from collections.abc import Sequence
from typing import Any

import jax
import jax.numpy as jnp

from omjax.models import caveats, economics, farm_reads
from omjax.models import conditions as c
from omjax.models.economics import named
from omjax.models.fleet import is_crew_boat
from omjax.models.model import Metrics, Model
from omjax.models.reads import When, read
from omjax.models.spares import Spares, spares
from omjax.models.steady.availability import Burden, Outcome, balance, demand, running_with_parts
from omjax.models.steady.charters import batch_wait_h, charters, logistics
from omjax.models.steady.costs import spending
from omjax.models.steady.results import steady_metrics
from omjax.models.steady.routes import by_vessels
from omjax.models.steady.teams import any_possible
from omjax.models.steady.work import Work, plan_work
from omjax.models.team_queue.extras import extras
from omjax.models.team_queue.months import Months
from omjax.models.team_queue.season import Delays, Season, Year, season, unqueued
from omjax.models.team_queue.tables import Tables, tabulate
from omjax.scenario import Scenario
from omjax.weather.delay_tables import SEASONS
from omjax_kernels.access.days import whole_units
from omjax_kernels.maths.numerics import Real, computed_once

_FIRST_MONTHS = (12.0, 3.0, 6.0, 9.0)
_ORGANISATION = (
    "technicians",
    "extra_technicians",
    "vessels",
    "extra_boats",
    "base",
    "charter",
    "mobilisation",
    "flights",
)


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The metrics of one design."""
    site, storms = scenario.site, tables.storms
    assert site
    places = by_vessels(lambda vessels: storms.places(site, vessels))
    work = plan_work(scenario, lambda vessels: storms.year.table(places(vessels)).shares(places(vessels)))
    hires = charters(work)
    waits = {name: (batch_wait_h(task, hires), logistics(task, hires)[1]) for name, task in work.repairs.items()}
    year = Year(scenario, places, waits, 0.0, relaxed)
    stock = spares(scenario, lambda: running_with_parts(work, unqueued(year, work, storms.year)), relaxed)
    seasons = _seasons(year._replace(short_of_parts=stock.stopped), tables)
    outcome = _outcome(work, seasons, stock)

    months = [Months(first, 3.0) for first in _FIRST_MONTHS]
    hired = dict(zip(scenario.service, extras(work, list(zip(months, seasons, strict=True)), relaxed), strict=True))
    spent = spending(work, hires, outcome)
    spent.costs["extra_technicians"] = sum(extra.technicians_cost for extra in hired.values())
    spent.costs["extra_boats"] = sum(extra.boats_cost for extra in hired.values())
    metrics = steady_metrics(scenario, outcome, spent, stock, tables.power)
    by_name = dict(zip(SEASONS, seasons, strict=True))
    return {
        **metrics,
        "organisation_cost": sum(metrics.get(f"cost.{line}", 0.0) for line in _ORGANISATION),
        "teams": sum(one.teams for one in seasons) / len(seasons) * any_possible(work.repairs.values()),
        **named("boats_needed", _boats_needed(work, relaxed)),
        **named("extra_technicians", {name: extra.technicians for name, extra in hired.items()}),
        **named("extra_boats", {name: extra.boats for name, extra in hired.items()}),
        **named("by_season.availability", {name: one.running * outcome.kept for name, one in by_name.items()}),
        **named("by_season.delay_h", {name: one.delay_h for name, one in by_name.items()}),
        **named("by_season.queue_h", {name: one.queue_h for name, one in by_name.items()}),
    }


def _seasons(year: Year, tables: Tables) -> list[Season]:
    """A loop compiles a season once."""

    def one(row: tuple[Any, ...]) -> Season:
        first, period, output = row
        found: Season = jax.tree.map(lambda v: jnp.asarray(v, float), season(year, Months(first, 3.0), period, output))
        return found

    stacked = jax.lax.map(one, (jnp.array(_FIRST_MONTHS), tables.storms.seasons, tables.output))
    return [jax.tree.map(lambda leaf, i=i: leaf[i], stacked) for i in range(len(SEASONS))]


def _outcome(work: Work, seasons: Sequence[Season], stock: Spares) -> Outcome:
    """The year as the mean of its seasons. Weighing their delays by their running time gives just that."""
    running = computed_once(sum(one.running for one in seasons))

    def mean(*hours: Real) -> Real:
        return sum(one.running * h for one, h in zip(seasons, hours, strict=True)) / running

    delays = {name: hours._asdict() for name, hours in jax.tree.map(mean, *(one.delays for one in seasons)).items()}
    in_service = sum(one.in_service for one in seasons) / len(seasons)
    outcome = balance(work, Burden(Delays._fields, delays, in_service, stock, demand(work, work.repairs.values())))
    # The same difference is taken from whichever of the two shares is small enough to keep its digits.
    short = jnp.where(
        running > len(seasons) / 2,
        sum(one.lost - one.down for one in seasons),
        sum(one.running - one.made for one in seasons),
    )
    return outcome._replace(derating=outcome.derating + (1 - outcome.derating) * short / running)


def _boats_needed(work: Work, relaxed: bool) -> dict[str, Real]:
    return {
        name: whole_units(work.crew.technicians / vessel.passengers, relaxed)
        for name, vessel in work.vessels.items()
        if vessel.passengers is not None and is_crew_boat(vessel)
    }


READS = (
    farm_reads.STEADY
    | farm_reads.SEASONS
    | farm_reads.waves(c.with_carriers(c.named_by_jobs))
    | farm_reads.WEIGHTS
    | read("vessels.*", "passengers", When(lambda at: is_crew_boat(at.section), c.CARRIES_NOBODY))
    | read("crew", "extra_cost_per_year", When(lambda at: at.scenario.service, "there is no service"))
)

MODEL = Model(run, economics.lacks, tabulate, READS, caveats.of_closed_forms, is_pooled=True, queue_cause="crew")
