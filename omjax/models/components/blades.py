"""`blade-inspection`: inspections against online monitoring of a blade (Besnard 2013, section 4.3)."""

from collections.abc import Iterator
from typing import Any, NamedTuple, get_args

import jax
import jax.numpy as jnp
from jax import Array

from omjax.models.components import life_cost
from omjax.models.components.life_cost import LifeCost
from omjax.models.economics import named
from omjax.models.histories import Drawn, in_blocks
from omjax.models.model import Batching, Effort, Gradient, Metrics, Model, Setting, by_lane, seed_bits
from omjax.models.output import PowerTable
from omjax.models.reads import When, read
from omjax.scenario import Scenario
from omjax.scenario.blades import Strategy, StrategyName
from omjax.scenario.document import Problem
from omjax.scenario.inheriting import followed
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax_kernels.maths.lanes import total
from omjax_kernels.maths.numerics import mean_survival
from omjax_kernels.reliability.blade_lives import draw_upkeep
from omjax_kernels.reliability.blades import STAGES, Blade, Upkeep, inspected, monitored, periods_of

_SECTION = "blade_inspection"


class Tables(NamedTuple):
    """The seed, and the power if it is the farm's."""

    seed: Any
    power: PowerTable | None
    wind_height: None = None


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The expected metrics of one design, or of a column of them."""
    scenario = followed(scenario, _SECTION)
    section = scenario.blade_inspection
    assert section
    blade, upkeeps = _blade(scenario), {}
    periods = periods_of(blade, section.interval_h / HOURS_PER_YEAR, relaxed)
    for name, strategy in section.strategies.items():
        chances = [damage.detection for damage in strategy.damages]
        upkeeps[name] = (
            monitored(blade, list(chances)) if name == "online" else inspected(blade, periods, list(chances))
        )
    return by_lane(scenario, _metrics(scenario, tables, blade, upkeeps))


@jax.jit
def _histories(scenario: Scenario, tables: Tables, keys: Array) -> Drawn:
    scenario = followed(scenario, _SECTION)
    section = scenario.blade_inspection
    assert section
    blade, upkeeps = _blade(scenario), {}
    for name, strategy in section.strategies.items():
        chances = [damage.detection for damage in strategy.damages]
        interval = None if name == "online" else section.interval_h / HOURS_PER_YEAR
        upkeeps[name] = jax.vmap(draw_upkeep, (0, None, None, None), -1)(keys, blade, list(chances), interval)
    return Drawn.of(_metrics(scenario, tables, blade, upkeeps), len(keys))


def histories(scenario: Scenario, tables: Tables) -> Drawn:
    """The costs in random lives of the blade."""
    return in_blocks(_histories, scenario, tables, tables.seed, 4096)


def _blade(scenario: Scenario) -> Blade:
    section = scenario.blade_inspection
    assert section and scenario.finance
    return Blade(
        cracks=section.crack_rate_per_year,
        worsening=STAGES / section.crack_to_failure_years,
        lightning=section.lightning_rate_per_year,
        discount=jnp.log1p(scenario.finance.discount_rate),
        life=section.life_years,
    )


def _metrics(scenario: Scenario, tables: Tables, blade: Blade, upkeeps: dict[str, Upkeep]) -> Metrics:
    section = scenario.blade_inspection
    assert section
    costs = {name: _costs(scenario, tables, blade, one, upkeeps[name]) for name, one in section.strategies.items()}
    return {
        "life_cycle_cost": total(costs[section.strategy]),
        **named("life_cost", costs[section.strategy]._asdict()),
        **named("life_cycle_cost_with", {name: total(lines) for name, lines in costs.items()}),
    }


def _costs(scenario: Scenario, tables: Tables, blade: Blade, strategy: Strategy, upkeep: Upkeep) -> LifeCost:
    section = scenario.blade_inspection
    assert section
    repairs = list(zip(upkeep.repairs, strategy.damages, strict=True))
    stopped_h = upkeep.failures * section.failure_h + upkeep.inspections * strategy.inspection_h
    stopped_h += total([count * damage.repair_h for count, damage in repairs])
    years = blade.life * mean_survival(blade.discount * blade.life)[0]
    return LifeCost(
        investment=strategy.investment,
        service=years * strategy.service_cost_per_year + upkeep.inspections * strategy.inspection_cost,
        preventive=total([count * damage.repair_cost for count, damage in repairs]),
        corrective=upkeep.failures * section.failure_cost,
        lost_production=stopped_h * life_cost.value_per_h(scenario, section.mean_power_kw, tables.power),
    )


def lacks(scenario: Scenario) -> Iterator[Problem]:
    """The keys that it needs and the scenario does not have."""
    yield from life_cost.lacks(scenario, "blade_inspection", "blades")
    if (section := scenario.blade_inspection) and section.strategy not in section.strategies:
        message = "this is the strategy that is chosen. Add it, with what it finds and what it costs."
        yield Problem(("blade_inspection", section.strategy), message)


def tabulate(setting: Setting) -> Tables:
    """Find the power."""
    return Tables(seed_bits(setting.seed), life_cost.power_for(setting, _SECTION))


_STRATEGIES = " ".join(f"{_SECTION}.{name}" for name in get_args(StrategyName))
_STATES = " ".join(f"{one}.{state}" for one in _STRATEGIES.split() for state in ("minor", "advanced", "major"))
_HAS_POWER = life_cost.has_power(_SECTION)

READS = (
    life_cost.reads(_SECTION)
    | read(_SECTION, "strategy life_years crack_rate_per_year crack_to_failure_years lightning_rate_per_year")
    | read(_SECTION, "failure_cost mean_power_kw")
    | read(_SECTION, "interval_h", When(lambda at: at.section.visual or at.section.instrumented, "it is only online"))
    | read(_SECTION, "failure_h", _HAS_POWER)
    | read(_STRATEGIES, "investment service_cost_per_year inspection_cost")
    | read(_STRATEGIES, "inspection_h", _HAS_POWER)
    | read(_STATES, "detection repair_cost")
    | read(_STATES, "repair_h", _HAS_POWER)
    | read("simulation", "histories")
)

MODEL = Model(
    run,
    lacks,
    tabulate,
    READS,
    is_farm=False,
    revision=2,
    histories=histories,
    batching=Batching(takes_columns=True, block=8192),
    gradient=Gradient(stepped=("life_years", "interval_h")),
    effort=Effort(starts=16, steps=100),
)
