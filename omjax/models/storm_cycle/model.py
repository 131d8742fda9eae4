"""The storm-cycle model of Cao (2015): expected downtime over cycles of storm, catch-up and calm."""

from collections.abc import Iterator

from omjax.models import economics
from omjax.models.model import Metrics, Model
from omjax.models.spares import spares
from omjax.models.steady.availability import Burden, balance, demand
from omjax.models.steady.charters import charters
from omjax.models.steady.costs import spending
from omjax.models.steady.inputs import unused_paths
from omjax.models.steady.results import steady_metrics
from omjax.models.steady.work import plan_work
from omjax.models.storm_cycle.climate import storm_metrics, weather_of
from omjax.models.storm_cycle.delays import Delays, delays
from omjax.models.storm_cycle.tables import Tables, tabulate
from omjax.scenario import Scenario
from omjax.scenario.schema import Crew, Service
from omjax.scenario.section import Section
from omjax.scenario.site import Site

# As in eqs. 3-27 to 3-29, queues do not lower the number of failures, so that slow repairs never save money.
_SHELTERING = ("storm", "repair", "preparation")
_UNUSED: dict[type[Section], tuple[str, ...]] = {
    Site: ("access",),
    Crew: ("extra_cost_per_year", "whole_days"),
    Service: ("season_start_month", "season_end_month"),
}


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The metrics of one design."""
    site = scenario.site
    assert site
    work = plan_work(scenario, lambda vessels: weather_of(site, tables.storms, vessels)[:2])
    hires = charters(work)
    stock = spares(work.farm, scenario.stock, relaxed)
    waits = delays(work, hires, tables.storms)
    burden = Burden(Delays._fields, waits, work.in_service, stock.backorders, demand(work, work.tasks))
    outcome = balance(work, burden, _SHELTERING)
    return {
        **steady_metrics(scenario, outcome, spending(work, hires, outcome), stock, tables.power),
        **(storm_metrics(site, tables.storms, work.vessels) if tables.storms else {}),
    }


def ignores(scenario: Scenario, tables: Tables) -> Iterator[str]:
    """The paths that are set, and have no effect."""
    return unused_paths(scenario, bool(tables.storms and tables.storms.by_wave_and_wind), _UNUSED)


MODEL = Model(run, economics.lacks, tabulate, ignores)
