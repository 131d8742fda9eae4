"""The storm-cycle model of Cao (2015): expected downtime over cycles of storm, catch-up and calm."""

from omjax.models import economics
from omjax.models.model import Metrics, Model
from omjax.models.spares import spares
from omjax.models.storm_cycle import inputs
from omjax.models.storm_cycle.availability import balance
from omjax.models.storm_cycle.charters import charters
from omjax.models.storm_cycle.climate import storm_metrics
from omjax.models.storm_cycle.costs import spending
from omjax.models.storm_cycle.delays import delays
from omjax.models.storm_cycle.tables import Tables, tabulate
from omjax.models.storm_cycle.work import plan_work
from omjax.scenario import Scenario


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The metrics of one design."""
    work = plan_work(scenario, tables.storms)
    hires = charters(work)
    stock = spares(work.farm, scenario.stock, relaxed)
    outcome = balance(work, delays(work, hires), stock.backorders)
    spent = spending(work, hires, outcome)
    operation = economics.Operation(
        outcome.availability, outcome.derating, outcome.by_cause_h, outcome.failures, spent.costs, stock
    )
    return {
        **economics.farm_metrics(scenario, operation, tables.power),
        **economics.named("failure_downtime_h", outcome.by_class_h),
        **economics.named("flights_per_year", spent.flights),
        **economics.named("on_hire", spent.on_hire),
        "workload": outcome.workload,
        **(storm_metrics(work.site, tables.storms, work.vessels) if tables.storms else {}),
    }


MODEL = Model(run, inputs.lacks, tabulate, inputs.ignores)
