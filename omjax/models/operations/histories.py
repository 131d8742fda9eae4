"""The results of the operations model in random histories of the farm."""

import functools

import jax
from jax import Array

from omjax.models.histories import Drawn, in_blocks
from omjax.models.operations.counts import draw_sizes, drawn_rates
from omjax.models.operations.each import each_of
from omjax.models.operations.layout import ONCE, rows_of
from omjax.models.operations.results import results
from omjax.models.operations.tables import Tables
from omjax.models.years import year_ends
from omjax.scenario import Scenario

_COUNTS = ("preventive_per_year", "corrective_per_year")
_HEADLINES = ("availability", "energy_mwh", "opex", "total_cost", "lcoe", *_COUNTS, "fuel_kg", "fuel_litres", "co2_kg")
_DETAILS = (
    *(f"by_operation.{name}." for name in _COUNTS),
    *(f"by_year.{name}." for name in ("availability", "opex", *_COUNTS)),
)


def histories(scenario: Scenario, tables: Tables) -> Drawn:
    """The main results, and some by operation and by year."""
    return in_blocks(functools.partial(_histories, sizes=draw_sizes(scenario)), scenario, tables, tables.seed, 500)


@jax.jit(static_argnames="sizes")
def _histories(scenario: Scenario, tables: Tables, keys: Array, sizes: tuple[int, ...]) -> Drawn:
    assert scenario.farm
    rows, ends = rows_of(scenario), year_ends(scenario.farm.life_years, tables.sizes.years.most)
    draw = functools.partial(drawn_rates, scenario, [row for row in rows if row.kind not in ONCE], ends, sizes)
    each = each_of(scenario, tables.waits, rows, False)
    metrics = results(scenario, tables, rows, each, ends, jax.vmap(draw, out_axes=1)(keys))
    return Drawn.of(
        {name: v for name, v in metrics.items() if name in _HEADLINES or name.startswith(_DETAILS)}, len(keys)
    )
