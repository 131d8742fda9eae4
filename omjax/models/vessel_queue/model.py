"""The model of Huang et al.: logistics, a closed season, bad days, and a queue for each kind of vessel."""

from collections.abc import Iterator

from omjax.errors import notify
from omjax.models import caveats, economics, farm_reads
from omjax.models import conditions as c
from omjax.models.economics import named
from omjax.models.fleet import is_crew_boat
from omjax.models.model import Metrics, Model, Setting
from omjax.models.reads import When, read
from omjax.models.spares import spares
from omjax.models.steady.availability import Burden, balance, demand, running_with_parts, stopped_per_h
from omjax.models.steady.charters import charters
from omjax.models.steady.costs import spending
from omjax.models.steady.results import steady_metrics
from omjax.models.steady.routes import by_vessels
from omjax.models.steady.work import plan_work
from omjax.models.vessel_queue import access
from omjax.models.vessel_queue.access import Tables, days_of
from omjax.models.vessel_queue.delays import Delays, delays
from omjax.models.vessel_queue.queues import queues
from omjax.scenario import Scenario
from omjax.scenario.document import Problem


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The metrics of one design."""
    site = scenario.site
    assert site
    days = by_vessels(lambda vessels: days_of(site, tables.storms, vessels))
    work = plan_work(scenario, lambda vessels: days(vessels).shares)
    hires = charters(work)
    free = {name: delays(work, task, hires, days, relaxed) for name, task in work.repairs.items()}
    by_class = [stopped_per_h(task, free[name]._asdict()) for name, task in work.repairs.items()]
    stock = spares(scenario, lambda: running_with_parts(work, {n: one._asdict() for n, one in free.items()}), relaxed)
    stopped = stock.stopped + sum(sum(causes.values()) for causes in by_class)
    lines = queues(work, {name: sum(hours) for name, hours in free.items()}, stopped, relaxed)
    waits = {
        name: free[name]
        ._replace(vessel=sum(leg.seating * lines[leg.vessel].wait_h for leg in task.route.legs if leg.vessel in lines))
        ._asdict()
        for name, task in work.repairs.items()
    }
    outcome = balance(work, Burden(Delays._fields, waits, work.in_service, stock, demand(work, work.tasks)))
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


def vet(setting: Setting, tables: Tables) -> None:
    """Say which boats are taken to do one job at a time."""
    scenario = setting.scenario
    for name in dict.fromkeys(failure.vessel for failure in scenario.failures.values()):
        if (vessel := scenario.vessels[name]).passengers is None and is_crew_boat(vessel):
            notify(f"vessel-queue gives each {name} one job at a time. Set vessels.{name}.passengers for more teams.")
    caveats.of_closed_forms(setting, tables)


_GIVEN = When(lambda at: at.tables.storms is None, "access is measured from the weather series")
_MEASURED = When(lambda at: at.tables.storms, "site.access gives the good days")
_BY_SITE = c.any_among(lambda s: set(s.vessels), lambda v: v.accessibility is None, "every vessel has an accessibility")
READS = (
    farm_reads.STEADY
    | farm_reads.access_metrics(_MEASURED)
    | read("vessels.*", "accessibility")
    | read("site.access", "clear_days")
    | read("site.access", "closed_season_h", _GIVEN)
    | read("site.access", "good_days", _GIVEN, _BY_SITE)
    | read("crew", "whole_days")
)

MODEL = Model(run, lacks, access.tabulate, READS, vet, is_pooled=True, queue_cause="vessel", revision=2)
