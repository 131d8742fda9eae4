"""The stock policy, as `backlog` takes it."""

from typing import Any

import jax
import jax.numpy as jnp
from jax import Array

from omjax.models.daily.design import Design
from omjax.models.spares import NO_SPARES, Spares, spares
from omjax_kernels.daily.farm import YEAR_DAYS, Shortage
from omjax_kernels.daily.life import Year


def steady_state(design: Design, running: Array) -> Shortage:
    """That of a year in which such a share of the turbines would run if no part were short."""
    scenario = design.scenario
    if scenario.stock is None or not scenario.stock.parts:
        return Shortage(jnp.zeros_like(running), None, None)
    # A number that all the designs share has one lane.
    leaves, structure = jax.tree.flatten(scenario)

    def one_lane(leaves: list[Array], running: Array) -> Spares:
        return spares(jax.tree.unflatten(structure, leaves), lambda: running, design.relaxed, steps=True)

    axes = [0 if len(leaf) > 1 else None for leaf in leaves]
    found = jax.vmap(one_lane, (axes, 0))([leaf if len(leaf) > 1 else leaf[0] for leaf in leaves], running)
    return Shortage(design.farm.turbines * found.stopped / (1 + found.stopped), jnp.asarray(found.derated), found)


def over_the_life(years: Year) -> tuple[Spares, Any]:
    """The mean outcome, and the stock's cost in each year."""
    if years.stock is None:
        return NO_SPARES, 0.0
    lengths = years.days.sum(axis=1) / YEAR_DAYS
    mean: Spares = jax.tree.map(lambda values: (values * lengths).sum(axis=0) / lengths.sum(axis=0), years.stock)
    # A level is the same in every year, and stays whole.
    levels = {name: values[0] for name, values in years.stock.metrics.items() if name.startswith("stock.")}
    return mean._replace(metrics=mean.metrics | levels), lengths * sum(years.stock.costs.values())
