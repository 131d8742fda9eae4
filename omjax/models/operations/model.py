"""The OPERA model of Lopez-Mendia et al. (2017): the time, cost and fuel of each marine operation."""

from omjax.models.model import Batching, Effort, Gradient, Metrics, Model, by_lane
from omjax.models.operations import inputs
from omjax.models.operations.counts import expected_rates
from omjax.models.operations.each import each_of
from omjax.models.operations.histories import histories
from omjax.models.operations.layout import ONCE, rows_of
from omjax.models.operations.results import results
from omjax.models.operations.subsystems import subsystem_totals
from omjax.models.operations.tables import Tables, tabulate
from omjax.models.years import year_ends
from omjax.scenario import Scenario


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The expected metrics of one design, or of a column of them."""
    assert scenario.farm
    rows, ends = rows_of(scenario), year_ends(scenario.farm.life_years, tables.sizes.years.most)
    grids = [shared or periods for shared, periods in zip(tables.shared, tables.sizes.periods, strict=True)]
    rates = expected_rates(scenario, [r for r in rows if r.kind not in ONCE], ends, grids, relaxed)
    metrics = results(scenario, tables, rows, each_of(scenario, tables.waits, rows, relaxed), ends, rates)
    return by_lane(scenario, metrics)


MODEL = Model(
    run,
    inputs.lacks,
    tabulate,
    inputs.READS,
    inputs.vet,
    is_pooled=True,
    batching=Batching(takes_columns=True, block=4096),
    gradient=Gradient(stepped=("life_years", "interval_h")),
    histories=histories,
    totals=subsystem_totals,
    effort=Effort(starts=16, steps=100, batch=1024, surveyed=4096),
)
