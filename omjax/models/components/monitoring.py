"""`condition-monitoring`: what a system that sees failures coming is worth (Besnard 2013, section 4.2)."""

import dataclasses
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

import jax
import jax.numpy as jnp
from jax import Array

from omjax.models.components import life_cost
from omjax.models.components.life_cost import LifeCost
from omjax.models.economics import named
from omjax.models.histories import Drawn, in_blocks
from omjax.models.inherited import taken_by
from omjax.models.model import Batching, Metrics, Model, Setting, by_lane, seed_bits
from omjax.models.output import PowerTable
from omjax.models.reads import When, read
from omjax.models.years import Years, by_year, year_ends
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.drive_train import ConditionMonitoring, Monitored
from omjax.scenario.inheriting import followed
from omjax_kernels.maths.lanes import stored, total
from omjax_kernels.maths.numerics import Real
from omjax_kernels.reliability.events import draw_events
from omjax_kernels.reliability.lives import Weibull
from omjax_kernels.reliability.weibull_renewals import weibull_renewals

_SECTION = "condition_monitoring"


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Tables:
    """The years of the longest and the shortest life, the seed, and the power if it is the farm's."""

    years: Years = dataclasses.field(metadata={"static": True})
    seed: Any
    power: PowerTable | None
    wind_height: ClassVar[None] = None


def run(scenario: Scenario, tables: Tables, relaxed: bool) -> Metrics:
    """The expected metrics of one design, or of a column of them."""
    scenario = followed(scenario, _SECTION)
    section = scenario.condition_monitoring
    assert section
    ends, worth = _calendar(scenario, tables)
    totals = {
        name: stored(weibull_renewals(part.weibull_shape, ends / part.mean_life_years))
        for name, part in section.components.items()
    }
    yearly = {name: stored(by_year(counts)) for name, counts in totals.items()}
    failures = {name: stored(total(list(counts * worth))) for name, counts in yearly.items()}
    caught = {name: failures[name] * _detection(section, part) for name, part in section.components.items()}
    metrics = _costs(scenario, tables, failures, caught) | named("renewals", {n: c[-1] for n, c in totals.items()})
    for name, counts in yearly.items():
        metrics |= {f"renewals_by_year.{name}.{year + 1:02}": counts[year] for year in range(tables.years.whole)}
    return by_lane(scenario, metrics)


def _calendar(scenario: Scenario, tables: Tables) -> tuple[Array, Array]:
    """The end of each year, and the present value of a payment then. It is NaN for a life that outgrows them."""
    assert scenario.condition_monitoring and scenario.finance
    ends = year_ends(scenario.condition_monitoring.life_years, tables.years.most)
    worth = jnp.exp(-ends * jnp.log1p(scenario.finance.discount_rate))
    return ends, stored(jnp.where(ends[-1] > tables.years.most + 1, jnp.nan, worth))


def _detection(section: ConditionMonitoring, part: Monitored) -> Real:
    return section.detection if part.detection is None else part.detection


def _costs(scenario: Scenario, tables: Tables, failures: dict[str, Array], caught: dict[str, Array]) -> Metrics:
    """From the discounted failures of each component, and those of them that are caught (eq. 4.1)."""
    section = scenario.condition_monitoring
    assert section
    ends, worth = _calendar(scenario, tables)
    per_h = life_cost.value_per_h(scenario, section.mean_power_kw, tables.power)

    def lines(investment: Real, service: Real, caught: dict[str, Any]) -> LifeCost:
        by_part = []
        for name, part in section.components.items():
            share = section.damage_share if part.damage_share is None else part.damage_share
            missed = failures[name] - caught[name]
            stopped_h = failures[name] * part.repair_h + missed * part.lead_time_h
            by_part.append((caught[name] * share * part.failure_cost, missed * part.failure_cost, stopped_h * per_h))
        return LifeCost(investment, service, *map(total, zip(*by_part, strict=True)))

    watched = lines(section.investment, section.service_cost_per_year * total(list(by_year(ends) * worth)), caught)
    unwatched = lines(0.0, 0.0, dict.fromkeys(caught, 0.0))
    return {
        "benefit": total(unwatched) - total(watched),
        "life_cycle_cost": total(watched),
        "life_cycle_cost_without": total(unwatched),
        **named("life_cost", watched._asdict()),
        **named("life_cost_without", unwatched._asdict()),
    }


@jax.jit
def _histories(scenario: Scenario, tables: Tables, keys: Array) -> Drawn:
    """Both costs come from the same failures, so a history's benefit is that of one turbine."""
    scenario = followed(scenario, _SECTION)
    section = scenario.condition_monitoring
    assert section
    (ends, worth), failures, caught, counts = _calendar(scenario, tables), {}, {}, {}
    for i, (name, part) in enumerate(section.components.items()):
        law = Weibull(part.weibull_shape), 1 / part.mean_life_years, None, _detection(section, part)
        own = jax.vmap(jax.random.fold_in, (0, None))(keys, i)
        missed, seen, _ = jax.vmap(draw_events, (0, *[None] * 7), 1)(own, *law, ends[-1, 0], 1, len(ends))
        failures[name], caught[name] = ((missed + seen) * worth).sum(axis=0), (seen * worth).sum(axis=0)
        counts[name] = (missed + seen).sum(axis=0)
    costs = {name: value for name, value in _costs(scenario, tables, failures, caught).items() if "." not in name}
    return Drawn.of(costs | {"chance_of_benefit": costs["benefit"] > 0} | named("renewals", counts), len(keys))


def histories(scenario: Scenario, tables: Tables) -> Drawn:
    """The costs and the renewals in random lives of the turbine."""
    return in_blocks(_histories, scenario, tables, tables.seed, 16_384)


def lacks(scenario: Scenario) -> Iterator[Problem]:
    """The keys that it needs and the scenario does not have."""
    yield from life_cost.lacks(scenario, "condition_monitoring", "drive-train")
    if scenario.condition_monitoring and not scenario.condition_monitoring.components:
        yield Problem(("condition_monitoring", "components"), "add one at least, with its life and its cost.")


def tabulate(setting: Setting) -> Tables:
    """Size the years."""
    shortest, longest = (followed(end, _SECTION).condition_monitoring for end in (setting.lowest, setting.highest))
    assert shortest and longest
    years = Years.between(shortest.life_years, longest.life_years)
    return Tables(years, seed_bits(setting.seed), life_cost.power_for(setting, _SECTION))


def _some_part_lacks(key: str) -> When:
    return When(lambda at: any(getattr(p, key) is None for p in _parts(at.scenario)), "every component has its own")


def _parts(scenario: Scenario) -> list[Monitored]:
    section = followed(scenario, _SECTION).condition_monitoring
    return list(section.components.values()) if section else []


READS = (
    life_cost.reads(_SECTION)
    | read(_SECTION, "life_years mean_power_kw investment service_cost_per_year")
    | read(_SECTION, "detection", _some_part_lacks("detection"))
    | read(_SECTION, "damage_share", _some_part_lacks("damage_share"))
    | read(f"{_SECTION}.components.*", "mean_life_years weibull_shape failure_cost detection damage_share")
    | read(f"{_SECTION}.components.*", "repair_h lead_time_h", life_cost.has_power(_SECTION))
    | read("simulation", "histories")
    | taken_by(
        _SECTION,
        {
            "farm": "failure_factor",
            "failures.* components.*": "rate_per_year mtbf_h",
            "failures.*": "units weibull_shape detection early_parts_cost",
        },
    )
)

MODEL = Model(
    run,
    lacks,
    tabulate,
    READS,
    is_farm=False,
    batching=Batching(takes_columns=True, block=16_384),
    histories=histories,
    revision=2,
)
