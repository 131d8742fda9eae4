"""`blade-inspection`: inspections against online monitoring of a blade (Besnard 2013, section 4.3)."""

from collections.abc import Iterator
from typing import NamedTuple, get_args

import jax.numpy as jnp

from omjax.models.components import life_cost
from omjax.models.components.life_cost import LifeCost
from omjax.models.economics import named
from omjax.models.model import Batching, Effort, Gradient, Metrics, Model, Setting, by_lane
from omjax.models.output import PowerTable
from omjax.models.reads import When, read
from omjax.scenario import Scenario
from omjax.scenario.blades import Strategy, StrategyName
from omjax.scenario.document import Problem
from omjax.scenario.inheriting import followed
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax_kernels.maths.lanes import total
from omjax_kernels.maths.numerics import mean_survival
from omjax_kernels.reliability.blades import STAGES, Blade, Upkeep, inspected, monitored, periods_of

_SECTION = "blade_inspection"


class Tables(NamedTuple):
    """The power, if it is the farm's."""

    power: PowerTable | None
    wind_height: None = None


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The expected metrics of one design, or of a column of them."""
    scenario = followed(scenario, _SECTION)
    section = scenario.blade_inspection
    assert section and scenario.finance
    blade = Blade(
        cracks=section.crack_rate_per_year,
        worsening=STAGES / section.crack_to_failure_years,
        lightning=section.lightning_rate_per_year,
        discount=jnp.log1p(scenario.finance.discount_rate),
        life=section.life_years,
    )
    periods, costs = periods_of(blade, section.interval_h / HOURS_PER_YEAR, relaxed), {}
    for name, strategy in section.strategies.items():
        chances = [damage.detection for damage in strategy.damages]
        upkeep = monitored(blade, list(chances)) if name == "online" else inspected(blade, periods, list(chances))
        costs[name] = _costs(scenario, tables, blade, strategy, upkeep)
    metrics = {
        "life_cycle_cost": total(costs[section.strategy]),
        **named("life_cost", costs[section.strategy]._asdict()),
        **named("life_cycle_cost_with", {name: total(lines) for name, lines in costs.items()}),
    }
    return by_lane(scenario, metrics)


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
    return Tables(life_cost.power_for(setting, _SECTION))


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
)

MODEL = Model(
    run,
    lacks,
    tabulate,
    READS,
    is_farm=False,
    revision=2,
    batching=Batching(takes_columns=True, block=8192),
    gradient=Gradient(stepped=("life_years", "interval_h")),
    effort=Effort(starts=16, steps=100),
)
