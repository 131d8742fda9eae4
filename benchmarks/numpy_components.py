"""The two component models in NumPy, by the same methods, with designs on the last axis."""

import functools
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.special import gammaln

import omjax
from benchmarks.blocked import YEAR_H, Array, in_blocks
from omjax.scenario.paths import with_values
from omjax_kernels.reliability import weibull_renewals as table

LINES = ("investment", "service", "preventive", "corrective", "lost_production")


def sweep(farm: omjax.Scenario, designs: Mapping[str, Array], dtype: type, size: int = 8192) -> dict[str, Array]:
    """Every metric of every design. The life is the same in all."""
    model = _monitoring if farm.model == "condition-monitoring" else _blades
    return in_blocks(lambda varied: model(with_values(farm, varied), dtype), designs, dtype, size)


def _named(group: str, values: Any) -> dict[str, Any]:
    return {f"{group}.{line}": value for line, value in zip(LINES, values, strict=True)}


@functools.cache
def _later_failures(dtype: type) -> Array:
    return table.later_failures().astype(dtype)


def _cubic(place: Array, size: int) -> tuple[Array, list[Array]]:
    first = np.clip(np.floor(place) - 1, 0, size - 4)
    a = place - first
    b, c, d = a - 1, a - 2, a - 3
    ab, cd = a * b, c * d
    return first.astype(np.intp), [b * cd / -6, a * cd / 2, ab * d / -2, ab * c / 6]


def _renewals(shape: Any, ends: Array, mean: Any, dtype: type) -> Array:
    shape, age, later = np.atleast_1d(shape).astype(dtype), ends / mean, _later_failures(dtype)
    row, across = _cubic(np.log2(shape / dtype(table.SHAPES[0])) * table.SHAPES_IN_OCTAVE, len(later))
    node, along = _cubic((later.shape[1] - 1) * np.sqrt(np.minimum(age / table.OLDEST, 1)), later.shape[1])

    def in_row(values: Array, start: Array) -> Array:
        return sum(weight * values[i:].take(start) for i, weight in enumerate(along))

    if len(shape) == 1:
        found = in_row(sum(weight * later[row[0] + i] for i, weight in enumerate(across)), node)
    else:
        start = row * later.shape[1] + node
        found = sum(weight * in_row(later[i:].ravel(), start) for i, weight in enumerate(across))
    first = -np.expm1(-np.exp(np.minimum(shape * (np.log(age) + gammaln(1 + 1 / shape)), 4)))
    return first + np.maximum(found, 0) + np.maximum(age - table.OLDEST, 0)


def _monitoring(s: Any, dtype: type) -> dict[str, Any]:
    c, per_h = s.condition_monitoring, s.condition_monitoring.mean_power_kw / 1000 * s.finance.price_per_mwh
    ends = np.arange(1, c.life_years + 1, dtype=dtype)[:, None]
    worth = np.exp(-ends * np.log1p(np.asarray(s.finance.discount_rate, dtype)))
    watched, unwatched = [c.investment, c.service_cost_per_year * worth.sum(axis=0), 0, 0, 0], [0] * 5
    totals, by_year = {}, {}
    for name, part in c.components.items():
        counts = _renewals(part.weibull_shape, ends, part.mean_life_years, dtype)
        yearly = np.maximum(np.diff(counts, axis=0, prepend=dtype(0)), 0)
        failures = (yearly * worth).sum(axis=0)
        for lines, caught in ((watched, c.detection), (unwatched, 0)):
            lines[2] = lines[2] + failures * caught * c.damage_share * part.failure_cost
            lines[3] = lines[3] + failures * (1 - caught) * part.failure_cost
            lines[4] = lines[4] + failures * (part.repair_h + (1 - caught) * part.lead_time_h) * per_h
        totals[f"renewals.{name}"] = counts[-1]
        by_year |= {f"renewals_by_year.{name}.{year:02}": row for year, row in enumerate(yearly, 1)}
    costs = {"life_cycle_cost": sum(watched), "life_cycle_cost_without": sum(unwatched)}
    lines = _named("life_cost", watched) | _named("life_cost_without", unwatched)
    return {
        "benefit": costs["life_cycle_cost_without"] - costs["life_cycle_cost"],
        **costs,
        **lines,
        **totals,
        **by_year,
    }


_times = functools.partial(np.einsum, "ikn,kjn->ijn")
_row_times = functools.partial(np.einsum, "kn,kjn->jn")
_times_column = functools.partial(np.einsum, "ikn,kn->in")


def _exponential(rates: Array, time: Any, vector: Array) -> tuple[Array, Array]:
    """Less the identity, and its integral times a vector. A block is squared as often as its stiffest design needs."""
    scaled = rates * time
    halvings = math.ceil(math.log2(max(-4 * np.einsum("iin->in", scaled).min(), 1)))
    scaled /= 2**halvings
    identity = np.eye(4, dtype=rates.dtype)[..., None]
    last = 14 if rates.dtype == np.float64 else 8
    series = identity + scaled / last
    for order in range(last - 1, 1, -1):
        series = _times(scaled, series) / order + identity
    change, integral = _times(scaled, series), _times_column(series, vector) * (time / 2**halvings)
    for _ in range(halvings):
        change, integral = 2 * change + _times(change, change), 2 * integral + _times_column(change, integral)
    return change, integral


def _powers(change: Array, count: Array, first: Array) -> tuple[Array, Array]:
    so_far, power, lower = first, first, 0 * first
    for bit in range(int(count.max()).bit_length()):
        is_set = count >> bit & 1 == 1
        power = np.where(is_set, power + _row_times(power, change), power)
        lower = np.where(is_set, so_far + lower + _row_times(lower, change), lower)
        change, so_far = 2 * change + _times(change, change), 2 * so_far + _row_times(so_far, change)
    return power, lower


def _blades(s: Any, dtype: type) -> dict[str, Any]:
    b, force = s.blade_inspection, np.log1p(np.asarray(s.finance.discount_rate, dtype))
    interval = b.interval_h / YEAR_H
    onward = [b.crack_rate_per_year, *[3 / b.crack_to_failure_years] * 3]

    def stacked(values: list[Any]) -> Array:
        return np.array(np.broadcast_arrays(*values, interval)[:-1], dtype)

    def rates(caught: list[Any]) -> Array:
        matrix = np.zeros((4, 4, len(interval)), dtype)
        for i, (rate, chance) in enumerate(zip(onward, [*caught, 1], strict=True)):
            matrix[i, 0] = b.lightning_rate_per_year + rate * chance if i else 0
            matrix[i, i] = -matrix[i, 0] - rate * (1 - chance) - force
            matrix[i, i + 1 : i + 2] = rate * (1 - chance)
        return matrix

    first, unseen = stacked([1, 0, 0, 0]), rates([0, 0, 0])
    failing = stacked([0, 0, 0, onward[3]]) + b.lightning_rate_per_year
    count = np.floor(b.life_years / interval * (1 - 1e-6))
    change, within = _exponential(unseen, interval, failing)
    rest = _exponential(unseen, np.maximum(b.life_years - count * interval, 0), failing)[1]
    costs = {}
    for name, strategy in b.strategies.items():
        chances = [damage.detection for damage in strategy.damages]
        if name == "online":
            years = _exponential(rates(chances).swapaxes(0, 1), b.life_years, first)[1]
            repairs = [years[i] * onward[i] * chances[i] for i in range(3)]
            inspections, failures = sum(repairs), (years * failing).sum(axis=0)
        else:
            repaired = (np.eye(4, dtype=dtype)[..., None] + change) * stacked([0, *chances])
            cycle = change - repaired
            cycle[:, 0] += repaired.sum(axis=1)
            last, earlier = _powers(cycle, count.astype(int), first)
            seen = earlier + _row_times(earlier, change)
            repairs = [seen[i + 1] * chances[i] for i in range(3)]
            inspections, failures = seen.sum(axis=0), (earlier * within + last * rest).sum(axis=0)
        pairs = list(zip(repairs, strategy.damages, strict=True))
        stopped_h = failures * b.failure_h + inspections * strategy.inspection_h + sum(n * d.repair_h for n, d in pairs)
        costs[name] = (
            strategy.investment,
            -np.expm1(-force * b.life_years) / force * strategy.service_cost_per_year
            + inspections * strategy.inspection_cost,
            sum(n * d.repair_cost for n, d in pairs),
            failures * b.failure_cost,
            stopped_h * b.mean_power_kw / 1000 * s.finance.price_per_mwh,
        )
    each = {f"life_cycle_cost_with.{name}": sum(lines) for name, lines in costs.items()}
    return {"life_cycle_cost": sum(costs[b.strategy]), **_named("life_cost", costs[b.strategy]), **each}
