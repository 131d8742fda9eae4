"""The `backlog` model: the daily rules on the expected number of jobs."""

import functools

import jax
import jax.numpy as jnp

from omjax.models.daily.design import design_of, outgrows
from omjax.models.daily.results import results, year_metrics
from omjax.models.daily.stock import steady_state
from omjax.models.daily.tables import Tables
from omjax.models.model import Metrics
from omjax.scenario import Scenario
from omjax_kernels.daily.life import live
from omjax_kernels.maths.lanes import column


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The metrics of one design, or of a column of them."""
    shape = jnp.broadcast_shapes(*(jnp.shape(leaf) for leaf in jax.tree.leaves(scenario)))
    lanes = shape[0] if shape else 1
    design = design_of(scenario, tables, jnp.result_type(float), relaxed)
    shortage = functools.partial(steady_state, design)
    found = results(design, live(design.farm, design.calendar, lanes, shortage))
    metrics = found.common | found.further | year_metrics(found.by_year)
    values = jnp.where(outgrows(design), jnp.nan, column([*metrics.values(), jnp.zeros(lanes)], float))
    return dict(zip(metrics, values.reshape(-1, *shape), strict=False))
