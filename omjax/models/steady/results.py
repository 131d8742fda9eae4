"""The metrics that the closed-form models have in common."""

from omjax.models.economics import Operation, farm_metrics, named
from omjax.models.fuel import Use, fuel_metrics
from omjax.models.model import Metrics
from omjax.models.output import PowerTable
from omjax.models.spares import Spares
from omjax.models.steady.availability import Outcome
from omjax.models.steady.costs import Spending
from omjax.scenario import Scenario


def steady_metrics(
    scenario: Scenario, outcome: Outcome, spent: Spending, stock: Spares, power: PowerTable | None
) -> Metrics:
    """Those of all farm models, then the downtime by class and the use of vessels."""
    operation = Operation(
        outcome.availability, outcome.derating, outcome.by_cause_h, outcome.failures, spent.costs, stock
    )
    return {
        **farm_metrics(scenario, operation, power),
        **fuel_metrics(scenario, Use(spent.ferrying, spent.on_hire, spent.mobilisations, spent.flights)),
        **named("failure_downtime_h", outcome.by_class_h),
        **named("flights_per_year", spent.flights),
        **named("on_hire", spent.on_hire),
        "workload": outcome.workload,
    }
