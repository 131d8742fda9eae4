"""The spread of the results over random histories of the farm."""

import dataclasses
import math
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from omjax.errors import InputError
from omjax.models.operations.counts import draw_sizes, drawn_rates, year_ends
from omjax.models.operations.each import each_of
from omjax.models.operations.layout import ONCE, rows_of
from omjax.models.operations.results import results
from omjax.models.operations.tables import Tables
from omjax.scenario import Scenario
from omjax_kernels.daily.lanes import column

_COUNTS = ("preventive_per_year", "corrective_per_year")
_HEADLINES = ("availability", "energy_mwh", "opex", "total_cost", "lcoe", *_COUNTS, "fuel_kg", "fuel_litres", "co2_kg")
_DETAILS = (
    *(f"by_operation.{name}." for name in _COUNTS),
    *(f"by_year.{name}." for name in ("availability", "opex", *_COUNTS)),
)
_MOST_LANES = 500
_MOST_BYTES = 4e9


def spread(scenario: Scenario, tables: Tables) -> dict[str, float]:
    """Statistics of the main results, and of some by operation and by year, if the scenario asks for histories."""
    if scenario.simulation is None:
        return {}
    count = scenario.simulation.histories
    lanes = min(count, _MOST_LANES)
    blocks = np.arange(math.ceil(count / lanes) * lanes, dtype=np.uint32).reshape(-1, lanes)
    numbers = jax.tree.map(lambda leaf: np.asarray(leaf, float), scenario)

    def run(block: Any) -> Any:
        with jax.enable_x64(True):
            return jax.device_get(_histories(numbers, tables, draw_sizes(scenario), block))

    first = run(blocks[0])
    if 8 * count * len(first.names) > _MOST_BYTES:
        raise InputError(f"simulation.histories: the results of {count:,} are past the limit of 4 GB. Ask for fewer.")
    with ThreadPoolExecutor() as pool:
        values = np.concatenate([first.values, *(block.values for block in pool.map(run, blocks[1:]))], axis=1)[
            :, :count
        ]
    deviation = values.std(axis=1, ddof=1)
    statistics = {"drawn": values.mean(axis=1), "standard_error": deviation / math.sqrt(count), "sd": deviation}
    statistics |= dict(zip(("p10", "p50", "p90"), np.percentile(values, (10, 50, 90), axis=1), strict=True))
    return {f"{key}.{name}": v for key, row in statistics.items() for name, v in zip(first.names, row, strict=True)}


@jax.tree_util.register_dataclass
@dataclasses.dataclass(frozen=True)
class _Drawn:
    names: tuple[str, ...] = dataclasses.field(metadata={"static": True})
    values: Array
    """As (metric, history)."""


@jax.jit(static_argnames="sizes")
def _histories(scenario: Scenario, tables: Tables, sizes: tuple[int, ...], numbers: Array) -> _Drawn:
    """A history depends on the seed and on its number alone."""
    rows, ends = rows_of(scenario), year_ends(scenario, tables.sizes.years)
    key = jax.random.wrap_key_data(tables.seed, impl="threefry2x32")

    def draw(number: Array) -> list[Array]:
        return drawn_rates(
            scenario, [r for r in rows if r.kind not in ONCE], ends, sizes, jax.random.fold_in(key, number)
        )

    rates = jax.vmap(draw, out_axes=1)(numbers)
    metrics = results(scenario, tables, rows, each_of(scenario, tables.waits, rows, False), ends, rates)
    names = tuple(name for name in metrics if name in _HEADLINES or name.startswith(_DETAILS))
    return _Drawn(names, column([*(metrics[name] for name in names), jnp.zeros(len(numbers))], float)[:-1])
