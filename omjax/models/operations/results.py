"""From the counts of each year and the figures of each operation to the metrics. Each has a value for each lane."""

import functools
import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import jax.numpy as jnp
import numpy as np
from jax import Array

from omjax.models import economics
from omjax.models.economics import named
from omjax.models.model import Metrics
from omjax.models.operations.each import Each
from omjax.models.operations.layout import ONCE, Row, units_of
from omjax.models.operations.outings import flags
from omjax.models.operations.tables import Tables
from omjax.models.output import possible_energy
from omjax.models.spares import NO_SPARES
from omjax.models.years import by_year
from omjax.scenario import Scenario
from omjax.scenario.paths import with_values
from omjax.scenario.schema import HOURS_PER_YEAR, Job
from omjax_kernels.maths.lanes import column, stored, total
from omjax_kernels.maths.numerics import Real, divide, greater, lesser

_LEAST_RUNNING = 1e-6
"""A farm that never runs still has a finite cost of energy."""
_COUNTS = {"preventive_per_year": False, "corrective_per_year": True}


def results(
    scenario: Scenario, tables: Tables, rows: Sequence[Row], each: Each, ends: Array, rates: list[Array]
) -> Metrics:
    """`rates` are the farm's counts a year, as (year, lane), for the rows that are not done once. Those come first."""
    assert scenario.farm and scenario.site
    own, life, spans = rows[: len(rates)], ends[-1], by_year(ends)
    weights = stored(spans / life)
    failed = flags(rows, lambda row: row.kind == "corrective")
    amounts = {
        **{name: jnp.asarray(failed == is_failure, float) for name, is_failure in _COUNTS.items()},
        "cost": stored(total(list(each.costs.values()))),
        "fuel_kg": stored(total(each.fuel_kg)),
        "fuel_litres": each.fuel_litres,
        "co2_kg": each.co2_kg,
    }
    lost_h = stored(total(list(each.lost_h.values())))
    running, lost, felt = _availability(scenario, own, each.time_h, lost_h, weights, rates)
    annual = stored(column([*(_mean(rate, weights) for rate in rates), 0.0], float)[:-1])

    def summed(times: Array, values: Mapping[str, Any]) -> dict[str, Any]:
        """Over the rows, for the times that each comes about in a year."""
        sums = total(_stacked([times * value[: len(own)] for value in values.values()], 1)) if own else None
        return dict.fromkeys(values, 0.0) if sums is None else dict(zip(values, stored(sums), strict=True))

    def by_operation(times: Array, values: Any) -> dict[str, Any]:
        places = _places(own)
        weighted = jnp.pad(times * values[: len(own)], [(0, 1), (0, 0)])
        return dict(zip(dict.fromkeys(row.label for row in own), stored(total(weighted[places])), strict=True))

    failures = by_operation(annual / scenario.farm.turbines, flags(rows, lambda row: row.kind != "planned"))
    operation = economics.Operation(
        availability=_mean(running, weights),
        derating=0.0,
        downtime_h=summed(felt, each.lost_h),
        failures={name: failures[name] for name in scenario.failures},
        work_costs=summed(annual, each.costs),
        spares=NO_SPARES,
    )
    once = _once(scenario, rows, each, amounts)
    times = itertools.chain(annual, (units_of(scenario, row.job) for row in rows[len(own) :]))
    down_h, cost = by_operation(felt, lost_h), amounts["cost"]
    metrics = {
        **_priced(scenario, tables, operation, once),
        **summed(annual, {name: values for name, values in amounts.items() if name != "cost"}),
        **once,
        "no_window": total(1.0 * (each.has_no_window & (column(list(times), float) > 0))),
        **named("by_load.fuel_kg", summed(annual, each.fuel_kg._asdict())),
        **named("by_kind.cost", summed(annual, {"preventive": cost * ~failed, "corrective": cost * failed})),
        **named("failure_downtime_h", {name: down_h[name] for name in scenario.failures}),
    }
    for name, values in amounts.items():
        metrics |= named(f"by_operation.{name}", by_operation(annual, values))
    metrics |= named("by_operation.downtime_h", down_h)
    metrics |= named("by_operation.availability", {label: 1 - h / HOURS_PER_YEAR for label, h in down_h.items()})
    for name, values in (("wait_h", each.wait_h), ("operation_h", each.time_h), ("operation_cost", cost)):
        metrics |= {f"{name}.{row.kind}.{row.label}": value for row, value in zip(rows, values, strict=True)}

    def in_each_year(name: str) -> Array:
        if name in _COUNTS:
            return _sum([0 * spans, *(rate for i, rate in enumerate(rates) if failed[i, 0] == _COUNTS[name])])
        return _sum([0 * spans, *(rate * amounts[name][i] for i, rate in enumerate(rates))])

    sums = {name: in_each_year(name) for name in amounts}
    yearly = {
        "availability": running,
        "downtime_h": HOURS_PER_YEAR * lost,
        "energy_mwh": possible_energy(scenario.farm, scenario.site, tables.power) * running,
        "opex": economics.standing_cost(scenario) + sums.pop("cost"),
        **sums,
    }
    for name, values in yearly.items():
        metrics |= {f"by_year.{name}.{year + 1:02}": values[year] for year in range(tables.sizes.years.whole)}
    return metrics


def _stacked(values: Sequence[Any], axis: int = 0) -> Array:
    return jnp.stack(jnp.broadcast_arrays(*values), axis)


def _sum(values: Iterable[Array]) -> Array:
    """Those that are the same in every year, or in every lane, are added up before they are spread over them."""
    by_shape = itertools.groupby(sorted(values, key=lambda value: (value.size, value.shape)), jnp.shape)
    return functools.reduce(lambda so_far, more: stored(so_far) + more, (total(list(like)) for _, like in by_shape))


def _mean(values: Array, weights: Array) -> Array:
    """Over the years."""
    return values[0] if len(values) == 1 else total(list(values * weights))


def _places(rows: Sequence[Row]) -> Any:
    """The rows of each operation, as (kind, operation). Where one has fewer kinds, the place is past the last row."""
    labels = list(dict.fromkeys(row.label for row in rows))
    own = ([i for i, row in enumerate(rows) if row.label == label] for label in labels)
    return np.array(list(itertools.zip_longest(*own, fillvalue=len(rows))) or [()], int)


def _priced(scenario: Scenario, tables: Tables, operation: economics.Operation, once: Metrics) -> Metrics:
    """The metrics of all farm models, with the work that is done once as capital, and opex in its other measures."""
    assert scenario.finance
    capital = {
        "finance.capex": scenario.finance.capex + once.get("installation_cost", 0.0),
        "finance.decommissioning": scenario.finance.decommissioning + once.get("decommissioning_cost", 0.0),
    }
    metrics = economics.farm_metrics(with_values(scenario, capital), operation, tables.power)
    metrics["opex_per_mwh"] = metrics["opex"] / metrics["energy_mwh"]
    if tables.sizes.has_capex:
        metrics["opex_share_of_capex"] = metrics["opex"] / capital["finance.capex"]
    return metrics | {"opex_share_of_lcoe": divide(metrics["opex_per_mwh"], metrics["lcoe"])}


def _availability(
    scenario: Scenario, rows: Sequence[Row], time_h: Array, lost_h: Array, weights: Array, rates: Sequence[Array]
) -> tuple[Array, Array, Array]:
    """The shares of each year's output that are left and lost, and for each row what its lost hours count for.

    Operations are independent, so the shares that they leave multiply. Their sum, which the source takes, would count
    twice the hours in which two overlap, and could pass 1. The loss is shared out in proportion to that sum's terms.
    """
    losses, counted = [0 * weights], []
    for kinds in ([i for i in places if i < len(rows)] for places in _places(rows).T):
        units, stopped = _stopped(scenario, rows[kinds[0]])
        per_unit = 1 / greater(units, 1e-9)
        out, loss = (total([rates[i] * (h[i] * (per_unit / HOURS_PER_YEAR)) for i in kinds]) for h in (time_h, lost_h))
        # No unit is out for longer than the year, and no farm loses more than all.
        kept = stored(stopped / greater(greater(out, stopped * loss), 1.0))
        losses.append(loss * kept)
        counted += [rates[i] * (kept * per_unit) for i in kinds]
    losses.sort(key=lambda loss: loss.shape[0])
    running = functools.reduce(jnp.multiply, (1 - loss for loss in losses))
    lost = functools.reduce(lambda so_far, more: so_far + (1 - so_far) * more, losses)
    running, lost = stored((greater(running, _LEAST_RUNNING), lesser(lost, 1 - _LEAST_RUNNING)))
    overlap = stored(weights * lost / greater(total(losses), 1e-18))
    steady = stored(total(list(overlap)))
    felt = (times[0] * steady if len(times) == 1 else total(list(times * overlap)) for times in counted)
    return running, lost, stored(column([*felt, 0.0], float)[:-1])


def _stopped(scenario: Scenario, row: Row) -> tuple[Real, Real]:
    """The units, and the share of the farm that all of them stop. Each stops a device at least, unless it says."""
    assert scenario.farm and isinstance(row.job, Job)
    units, turbines = units_of(scenario, row.job), scenario.farm.turbines
    if row.job.turbines_stopped is not None:
        return units, units * lesser(row.job.turbines_stopped, turbines) / turbines
    return units, 1.0 if row.job.units is None else greater(units / turbines, 1.0)


def _once(scenario: Scenario, rows: Sequence[Row], each: Each, amounts: dict[str, Array]) -> Metrics:
    """The totals of the installation and of the decommissioning."""
    values = {name: amounts[name] for name in ("cost", "fuel_kg", "fuel_litres", "co2_kg")} | {"h": each.busy_h}
    metrics: Metrics = {}
    for kind, (name, value) in itertools.product(ONCE, values.items()):
        if parts := [units_of(scenario, row.job) * value[i] for i, row in enumerate(rows) if row.kind == kind]:
            metrics[f"{kind}_{name}"] = sum(parts)
    return metrics
