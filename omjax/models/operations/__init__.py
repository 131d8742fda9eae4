"""The OPERA model of Lopez-Mendia et al. (2017): the time, cost and fuel of each marine operation."""

import jax
import jax.numpy as jnp

from omjax.models.model import Effort, Metrics, Model
from omjax.models.operations import inputs
from omjax.models.operations.counts import expected_rates, year_ends
from omjax.models.operations.each import each_of
from omjax.models.operations.histories import spread
from omjax.models.operations.layout import ONCE, rows_of
from omjax.models.operations.results import results
from omjax.models.operations.tables import Tables, tabulate
from omjax.scenario import Scenario


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The expected metrics of one design, or of a column of them."""
    shape = jnp.broadcast_shapes(*(jnp.shape(leaf) for leaf in jax.tree.leaves(scenario)))
    rows, ends = rows_of(scenario), year_ends(scenario, tables.sizes.years)
    grids = [shared or periods for shared, periods in zip(tables.shared, tables.sizes.periods, strict=True)]
    rates = expected_rates(scenario, [r for r in rows if r.kind not in ONCE], ends, grids, relaxed)
    metrics = results(scenario, tables, rows, each_of(scenario, tables.waits, rows, relaxed), ends, rates)
    return {name: jnp.broadcast_to(value, shape) if shape else jnp.squeeze(value) for name, value in metrics.items()}


MODEL = Model(
    run,
    inputs.lacks,
    tabulate,
    inputs.ignores,
    takes_columns=True,
    block=4096,
    stepped=("life_years", "interval_h"),
    spread=spread,
    effort=Effort(starts=16, steps=100, batch=1024, surveyed=4096),
)
