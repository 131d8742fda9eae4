"""One random life of a blade, by the rules whose expected values `blades` gives."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
from jax import Array, lax

from omjax_kernels.maths.numerics import Real
from omjax_kernels.reliability.blades import STAGES, Blade, Upkeep, inspections_in


class _Life(NamedTuple):
    steps: Array
    time: Array
    state: Array
    repairs: Array
    failures: Array


def draw_upkeep(key: Array, blade: Blade, detection: list[Real], interval: Real | None) -> Upkeep:
    """The discounted events under inspections at an interval, or with none under online monitoring.

    Inspections that find nothing change nothing, so only the first to find a damage is drawn.
    """
    chances = jnp.array([0.0, *detection, 0.0])
    count = 0.0 if interval is None else inspections_in(blade.life / interval)

    def found_at(life: _Life, uniform: Array) -> Array:
        chance = chances[life.state]
        if interval is None:
            return jnp.where(uniform < chance, life.time, jnp.inf)
        misses = jnp.floor(jnp.log1p(-uniform) / jnp.log1p(-chance))
        number = jnp.floor(life.time / interval) + 1 + misses
        return jnp.where((chance > 0) & (number <= count), number * interval, jnp.inf)

    def step(life: _Life) -> _Life:
        uniform = jax.random.uniform(jax.random.fold_in(key, life.steps), (3,))
        rate = blade.lightning + jnp.where(life.state == 0, blade.cracks, blade.worsening)
        changes = life.time + jnp.where(rate > 0, -jnp.log1p(-uniform[0]) / rate, jnp.inf)
        found = found_at(life, uniform[1])
        time, is_repaired = jnp.minimum(found, changes), found <= changes
        fails = ~is_repaired & ((uniform[2] * rate < blade.lightning) | (life.state == STAGES))
        worth = jnp.where(time < blade.life, jnp.exp(-blade.discount * time), 0.0)
        return _Life(
            steps=life.steps + 1,
            time=time,
            state=jnp.where(is_repaired | fails, 0, life.state + 1),
            repairs=life.repairs + worth * is_repaired * (jnp.arange(1, STAGES + 1) == life.state),
            failures=life.failures + worth * fails,
        )

    start = _Life(jnp.uint32(0), jnp.zeros(()), jnp.int32(0), jnp.zeros(STAGES), jnp.zeros(()))
    end = lax.while_loop(lambda life: life.time < blade.life, step, start)
    if interval is None:
        return Upkeep(end.repairs.sum(), end.repairs, end.failures)
    force = blade.discount * interval
    return Upkeep(
        jnp.where(force == 0, count, -jnp.expm1(-force * count) / jnp.expm1(force)), end.repairs, end.failures
    )
