"""The `simulation` model: the daily rules on random histories."""

import math
from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from omjax.models.daily.design import design_of, outgrows
from omjax.models.daily.results import results, year_metrics
from omjax.models.daily.stock import policy_of
from omjax.models.daily.tables import Tables
from omjax.models.model import Metrics
from omjax.scenario import Scenario
from omjax_kernels.daily.life import live
from omjax_kernels.daily.sampled import Sampled
from omjax_kernels.finance import levelised_cost
from omjax_kernels.lanes import column

_MOST_LANES = 256
_PERCENTILES = (10, 50, 90)


class Histories(NamedTuple):
    """The results of each history, on a last axis."""

    names: list[str]
    common: int
    """How many of the names, from the first, are the metrics of all farm models."""
    values: Array
    by_year: dict[str, Array]


def histories(scenario: Scenario, tables: Tables) -> Histories:
    """Run the histories a block at a time, so that only their results take more memory as they grow in number.

    A history is always in single precision. Rounding would otherwise send it another way in a sweep than alone.
    """
    design = design_of(scenario, tables, jnp.float32, relaxed=False)
    policy, count = policy_of(design), tables.sizes.histories
    blocks = math.ceil(count / _MOST_LANES)
    lanes = 16 * math.ceil(count / blocks / 16)
    key = jax.random.wrap_key_data(tables.seed, impl="threefry2x32")
    groups: list[list[str]] = []

    def run_block(numbers: Array) -> tuple[Array, dict[str, Array]]:
        keys = jax.vmap(jax.random.fold_in, (None, 0))(key, numbers)
        found = results(design, policy, live(Sampled(keys, policy), design.farm, design.calendar))
        groups[:] = [list(found.common), list(found.further)]
        return column([*found.common.values(), *found.further.values()], jnp.float32), found.by_year

    def joined(value: Array) -> Array:
        value = jnp.moveaxis(value, 0, -2).reshape(*value.shape[1:-1], blocks * lanes)[..., :count]
        return jnp.where(outgrows(design), jnp.nan, value.astype(float))

    numbers = np.arange(blocks * lanes, dtype=np.uint32).reshape(blocks, lanes)
    values, by_year = jax.tree.map(joined, jax.lax.map(run_block, numbers))
    return Histories([*groups[0], *groups[1]], len(groups[0]), values, by_year)


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The means over the histories, with their standard errors and percentiles."""
    assert scenario.farm and scenario.finance
    names, common, values, by_year = histories(scenario, tables)
    means: Metrics = dict(zip(names, values.mean(axis=1), strict=True))
    finance, life_years = scenario.finance, scenario.farm.life_years
    means["lcoe"] = levelised_cost(
        finance.capex, means["opex"], finance.decommissioning, means["energy_mwh"], finance.discount_rate, life_years
    )
    errors = values[:common].std(axis=1, ddof=1) / math.sqrt(tables.sizes.histories)
    percentiles = jnp.percentile(values[:common], jnp.array(_PERCENTILES), axis=1)
    groups = {"standard_error": errors} | {f"p{p}": row for p, row in zip(_PERCENTILES, percentiles, strict=True)}
    spreads = {f"{group}.{name}": v for group, row in groups.items() for name, v in zip(names, row, strict=False)}
    return means | year_metrics(by_year, lambda by_history: by_history.mean(axis=-1)) | spreads
