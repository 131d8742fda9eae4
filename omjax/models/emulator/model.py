"""The networks as a model. Whatever their weights, its results are possible and add up."""

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from omjax.models.emulator.features import features, is_within, value_at
from omjax.models.emulator.form import DOWN, LOST, POSSIBLE, PRICE, SPENT, Form, Link, Output, Sum
from omjax.models.model import Batching, Gradient, Metrics, Model, by_lane
from omjax.models.reads import read
from omjax.scenario import Scenario
from omjax_kernels.economics.finance import levelised_cost
from omjax_kernels.maths.networks import Network, committee
from omjax_kernels.maths.numerics import computed_once

Networks: TypeAlias = tuple[Network, ...]
"""The main one, and that for details if any is learned."""

_PERIODS = ("by_month", "by_year")
_LARGEST_LOG = 60.0
_NEARLY_ALL = 1 - 1e-6


def model_of(form: Form) -> Model:
    """Its tables are its networks."""
    everything = read(" ".join(Scenario.model_fields))
    return Model(
        _Run(form),
        lambda _: iter(()),
        lambda _: None,
        everything,
        on_request=_PERIODS,
        batching=Batching(takes_columns=True),
        gradient=Gradient(stepped=("",)),
    )


def linked(link: Link, output: Array) -> Array:
    """A network's output in the range of its metric."""
    if link == "level":
        return output
    bounded = jnp.clip(output, -_LARGEST_LOG, _LARGEST_LOG)
    return jnp.exp(bounded) if link == "amount" else _NEARLY_ALL * jax.nn.sigmoid(bounded)


@dataclass(frozen=True)
class _Run:
    form: Form

    def __call__(self, scenario: Scenario, networks: Networks, relaxed: bool) -> Metrics:
        form, values = self.form, {one.path: value_at(scenario, one.path) for one in self.form.inputs}
        inside = functools.reduce(jnp.logical_and, (is_within(one, values[one.path]) for one in form.inputs))
        spoilt = computed_once(jnp.where(inside, 0.0, jnp.nan))
        (inputs, places), found = features(form, scenario, jnp), dict[str, Any]()
        seen = inputs.reshape(len(inputs), -1), places.reshape(len(inputs), -1)
        for outputs, network in zip(form.learned, networks, strict=False):
            # Each kind is worked out by itself, so that XLA drops those that are not asked for.
            for is_period in {one.name.startswith(_PERIODS): None for one in outputs}:
                chosen = [place for place, one in enumerate(outputs) if one.name.startswith(_PERIODS) == is_period]
                raw = committee(network, *seen, np.array(chosen), relaxed).reshape(len(chosen), *inputs.shape[1:])
                found |= {outputs[place].name: linked(outputs[place].link, raw[i]) for i, place in enumerate(chosen)}
        exact = {one.name: _exactly(one, values) for one in (*form.main, *form.details) if one.terms is not None}
        found |= exact
        found |= _headlines(scenario, found, [cost for name, cost in exact.items() if name.startswith("cost.")])
        shares = {output.name for output in form.details if output.link == "share"}
        for one in form.sums:
            found |= _adding_up(one, found, one.parts[0][0] in shares)
        return by_lane(scenario, {name: found[name] + spoilt for name in form.metrics})


def _exactly(output: Output, values: Mapping[str, Any]) -> Any:
    total = sum((term.factor * math.prod(values[path] for path in term.paths) for term in output.terms or ()), 0.0)
    if output.link == "level":
        return total
    return jnp.where(total < 0, 0.0, jnp.where(total > 1, 1.0, total) if output.link == "share" else total)


def _headlines(scenario: Scenario, found: Mapping[str, Any], exact_costs: Sequence[Any]) -> Metrics:
    farm, finance = scenario.farm, scenario.finance
    assert farm and finance
    opex, energy_mwh = sum(exact_costs, found[SPENT]), found[POSSIBLE] * (1 - found[LOST])
    lost_revenue = found[POSSIBLE] * found[LOST] * found.get(PRICE, finance.price_per_mwh)
    return {
        "availability": 1 - found[DOWN],
        "energy_availability": 1 - found[LOST],
        "energy_mwh": energy_mwh,
        "opex": opex,
        "lost_revenue": lost_revenue,
        "total_cost": opex + lost_revenue,
        "lcoe": levelised_cost(
            finance.capex, opex, finance.decommissioning, energy_mwh, finance.discount_rate, farm.life_years
        ),
    }


def _adding_up(rule: Sum, found: Mapping[str, Any], are_shares: bool) -> Metrics:
    """The parts, scaled to their total. Shares that are too low have what they lack scaled down, and so stay shares."""
    have, want = (sum(weight * found[name] for name, weight in side) for side in (rule.parts, rule.total))
    ratio = computed_once(jnp.maximum(want, 0.0) / have)
    if not are_shares:
        return {name: found[name] * ratio for name, _ in rule.parts}
    most = sum(weight for _, weight in rule.parts)
    lacking = computed_once(jnp.clip((most - want) / jnp.maximum(most - have, 1e-12), 0.0, 1.0))
    return {name: jnp.where(ratio < 1, found[name] * ratio, 1 - (1 - found[name]) * lacking) for name, _ in rule.parts}
