"""The net present value and the rate of return of a farm whose every year is its mean one."""

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from omjax.models.model import Metrics, Setting
from omjax.models.output import capacity_kw
from omjax.scenario import Scenario
from omjax.scenario.finance import Finance
from omjax_kernels.economics.finance import FORCES, growing_annuity, rate_of_return
from omjax_kernels.maths.numerics import Real

METRICS = ("npv", "irr", "opex_per_kw")
_LARGEST_EXPONENT = 40.0


def has_capex(setting: Setting) -> bool:
    """Whether every design has an investment, without which there is no rate of return."""
    assert setting.lowest.finance
    return bool(setting.lowest.finance.capex > 0)


def mean_price(finance: Finance, life_years: Real) -> Array:
    """Of a MWh over the life, in the money of the first year."""
    return _sales(finance, jnp.log1p(finance.inflation), life_years) * (1 + finance.inflation) / life_years


def _sales(finance: Finance, force: Real, life_years: Real) -> Array:
    """The present value of a MWh in each year."""
    growth = jnp.log1p(finance.inflation * finance.price_indexation)
    value = finance.price_per_mwh * growing_annuity(force, growth, life_years)
    if not finance.price_by_year:
        return value
    years, prices = np.array(finance.price_by_year).T
    force, growth, life, usual = (jnp.asarray(x)[..., None] for x in (force, growth, life_years, finance.price_per_mwh))
    by_end, by_start = (growing_annuity(force, growth, jnp.minimum(life, at)) for at in (years, years - 1))
    return value + ((prices - usual) * (by_end - by_start)).sum(axis=-1)


def cash_metrics(scenario: Scenario, metrics: Metrics, with_irr: bool) -> Metrics:
    """From a model's other metrics. Each year's money falls at its end."""
    farm, finance = scenario.farm, scenario.finance
    assert farm and finance
    capex = finance.capex + metrics.get("installation_cost", 0.0)
    last = finance.decommissioning + metrics.get("decommissioning_cost", 0.0)
    life, rise = farm.life_years, jnp.log1p(finance.inflation)

    def value(force: Any) -> Array:
        running = metrics["energy_mwh"] * _sales(finance, force, life) - metrics["opex"] * growing_annuity(
            force, rise, life
        )
        return running - capex - last * jnp.exp(rise * (life - 1) - force * life)

    def tamed(force: Any) -> Array:
        """Below a rate of zero it is the value at the end of life, which stays within bounds."""
        force = jnp.maximum(force, -_LARGEST_EXPONENT / life)
        return value(force) * jnp.exp(jnp.minimum(force, 0.0) * life)

    found = {"npv": value(jnp.log1p(finance.discount_rate) + rise)}
    if with_irr:
        values = jax.vmap(tamed, out_axes=-1)(jnp.asarray(FORCES, found["npv"].dtype))
        found["irr"] = rate_of_return(values, jax.jit(lambda force: jax.jvp(tamed, (force,), (jnp.ones_like(force),))))
    return found | {"opex_per_kw": metrics["opex"] / capacity_kw(farm)}
