"""The model of Huang et al.: logistics, a closed season, bad days, and a queue for each kind of vessel."""

from collections.abc import Iterator, Sequence

from omjax.errors import notify
from omjax.models import economics
from omjax.models.economics import named
from omjax.models.fleet import is_crew_boat
from omjax.models.model import Metrics, Model, Setting
from omjax.models.spares import spares
from omjax.models.steady.availability import Burden, balance, demand, stopped_per_h
from omjax.models.steady.charters import charters
from omjax.models.steady.costs import spending
from omjax.models.steady.inputs import unused_paths
from omjax.models.steady.results import steady_metrics
from omjax.models.steady.routes import by_vessels
from omjax.models.steady.work import plan_work
from omjax.models.vessel_queue import access
from omjax.models.vessel_queue.access import Tables, days_of
from omjax.models.vessel_queue.delays import Delays, delays
from omjax.models.vessel_queue.queues import queues
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.schema import Crew, Service
from omjax.scenario.section import Section
from omjax.scenario.site import Access, Site


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The metrics of one design."""
    site = scenario.site
    assert site
    days = by_vessels(lambda vessels: days_of(site, tables.storms, vessels))
    work = plan_work(scenario, lambda vessels: days(vessels).shares)
    hires, stock = charters(work), spares(work.farm, scenario.stock, relaxed)
    free = {name: delays(work, task, hires, days, relaxed) for name, task in work.repairs.items()}
    by_class = [stopped_per_h(task, free[name]._asdict()) for name, task in work.repairs.items()]
    stopped = stock.backorders / work.farm.turbines + sum(sum(causes.values()) for causes in by_class)
    lines = queues(work, {name: sum(hours) for name, hours in free.items()}, stopped, relaxed)
    waits = {
        name: free[name]
        ._replace(vessel=sum(leg.seating * lines[leg.vessel].wait_h for leg in task.route.legs if leg.vessel in lines))
        ._asdict()
        for name, task in work.repairs.items()
    }
    outcome = balance(work, Burden(Delays._fields, waits, work.in_service, stock.backorders, demand(work, work.tasks)))
    each = {name: days([vessel]) for name, vessel in work.vessels.items()}
    return {
        **steady_metrics(scenario, outcome, spending(work, hires, outcome), stock, tables.power),
        "availability_with.repairs_only": (1 - work.in_service) / (1 + sum(causes["repair"] for causes in by_class)),
        "availability_with.no_queue": (1 - work.in_service) / (1 + stopped),
        **named("jobs_at_once", {name: line.servers for name, line in lines.items()}),
        **named("queue_h", {name: line.wait_h for name, line in lines.items()}),
        **named("good_days", {name: found.good for name, found in each.items()}),
        **named("closed_season_h", {name: found.closed_h for name, found in each.items()}),
    }


def lacks(scenario: Scenario) -> Iterator[Problem]:
    """The keys that it needs and the scenario does not have."""
    yield from economics.lacks(scenario)
    yield from access.lacks(scenario)


def tabulate(setting: Setting) -> Tables:
    """Measure the weather, and say which boats are taken to do one job at a time."""
    scenario = setting.scenario
    for name in dict.fromkeys(failure.vessel for failure in scenario.failures.values()):
        if (vessel := scenario.vessels[name]).passengers is None and is_crew_boat(vessel):
            notify(f"vessel-queue gives each {name} one job at a time. Set vessels.{name}.passengers for more teams.")
    return access.tabulate(setting)


def ignores(scenario: Scenario, tables: Tables) -> Iterator[str]:
    """The paths that are set, and have no effect."""
    unused: dict[type[Section], Sequence[str]] = {
        Site: ["storms", *["wind"] * bool(tables.power)],
        Access: ["good_days", "closed_season_h"] if tables.storms else [],
        Crew: ["extra_cost_per_year"],
        Service: ["season_start_month", "season_end_month"],
    }
    yield from unused_paths(scenario, bool(tables.storms and tables.storms.wind_height), unused)
    limits = [f"vessels.{name}.wave_limit_m" for name, v in scenario.vessels.items() if v.wave_limit_m is not None]
    if limits and not tables.storms:
        yield f"{', '.join(limits)}, as site.access gives the good days"


MODEL = Model(run, lacks, tabulate, ignores, queue_cause="vessel")
