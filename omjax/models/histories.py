"""Drawing many random histories of one design, for a model whose own metrics are exact."""

import dataclasses
import math
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple, Self

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array
from numpy.typing import NDArray

from omjax.errors import InputError
from omjax.scenario import Scenario
from omjax_kernels.maths.lanes import column

_MOST_BYTES = 4e9


@jax.tree_util.register_dataclass
@dataclasses.dataclass(frozen=True)
class Drawn:
    """Some metrics of each history, as (metric, history). One with no exact value is a chance: 0 or 1 in each."""

    names: tuple[str, ...] = dataclasses.field(metadata={"static": True})
    values: Any

    @classmethod
    def of(cls, metrics: Mapping[str, Any], count: int) -> Self:
        """A metric may be the same in all."""
        return cls(tuple(metrics), column([*metrics.values(), jnp.zeros(count)], float)[:-1])


class Lives(NamedTuple):
    """The metrics that are means over histories, with their values as (history, metric)."""

    names: tuple[str, ...]
    values: NDArray[np.float64]
    weights: NDArray[np.float64]
    """One, but for a mean over some events of a history, such as a fill rate. There it is their number."""


def in_blocks(
    draw: Callable[[Scenario, Any, Array], Drawn], scenario: Scenario, tables: Any, seed: Any, most: int
) -> Drawn:
    """Call `draw` in double precision, with the keys of some histories, made from the seed and their numbers."""
    assert scenario.simulation
    count = scenario.simulation.histories
    lanes = min(count, most)
    blocks = np.arange(math.ceil(count / lanes) * lanes, dtype=np.uint32).reshape(-1, lanes)
    numbers = jax.tree.map(lambda leaf: np.asarray(leaf, float), scenario)

    def run(block: Any) -> Drawn:
        with jax.enable_x64(True):
            found: Drawn = jax.device_get(draw(numbers, tables, keys_of(seed, block)))
        return found

    first = run(blocks[0])
    if 8 * count * len(first.names) > _MOST_BYTES:
        raise InputError(f"simulation.histories: the results of {count:,} are past the limit of 4 GB. Ask for fewer.")
    with ThreadPoolExecutor() as pool:
        values = [first.values, *(block.values for block in pool.map(run, blocks[1:]))]
    return Drawn(first.names, np.concatenate(values, axis=1)[:, :count])


@jax.jit
def keys_of(seed: Array, numbers: Array) -> Array:
    """Those of the histories of these numbers."""
    return jax.vmap(jax.random.fold_in, (None, 0))(jax.random.wrap_key_data(seed, impl="threefry2x32"), numbers)
