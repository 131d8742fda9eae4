"""An emulator's form, found from the histories, so that a new metric of the simulation needs no code here."""

import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from omjax.analysis.emulating.simulator import Batch, Simulator
from omjax.analysis.metric_kinds import SHARES, group_of
from omjax.analysis.slopes import Floats
from omjax.models.emulator.features import input_of, travel_share
from omjax.models.emulator.form import (
    DOWN,
    HEADLINES,
    LOST,
    POSSIBLE,
    PRICE,
    SPENT,
    Form,
    Input,
    Link,
    Output,
    Sum,
    Term,
)
from omjax.scenario.paths import with_values
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax.scenario.section import Range
from omjax_kernels.access.days import MONTH_DAYS

_EXACT = 1e-9
_MOST_ROWS = 900
_SPLITS = ("downtime_h.", "failure_downtime_h.", "by_month.", "by_year.")
"""Their lines are scaled to a learned total, which an exact line could exceed."""

Terms = tuple[Term, ...]


def form_of(simulator: Simulator, batch: Batch, wanted: Collection[str] | None) -> tuple[Form, dict[str, Floats]]:
    """The form for all metrics or for some, and each output's values as (design, history)."""
    box, columns = simulator.box, dict(zip(batch.names, np.moveaxis(batch.values, 2, 0), strict=True))
    columns[DOWN], columns[LOST] = 1 - columns["availability"], 1 - columns["energy_availability"]
    columns[POSSIBLE] = columns["energy_mwh"] / np.maximum(columns["energy_availability"], 1e-300)
    exact = _formulae(box.paths, batch.designs, {name: columns[name] for name in columns if name not in HEADLINES})
    exact = {name: terms for name, terms in exact.items() if not terms or not name.startswith((DOWN, LOST, *_SPLITS))}
    spent = [name for name in columns if name.startswith("cost.") and name not in exact]
    columns[SPENT] = sum((columns[name] for name in spent), 0 * columns["opex"])
    exact |= {} if spent else {SPENT: ()}
    details = [name for name in batch.names if name not in HEADLINES]
    sums = [one for one in _sums([name for name in details if name not in exact]) if _holds(one, columns)]
    if wanted is not None:
        needed = {*wanted, *(name for name in exact if name.startswith("cost."))}
        for one in reversed(sums):
            needed |= dict(one.parts + one.total).keys() if needed & dict(one.parts).keys() else set()
        details, sums = [name for name in details if name in needed], [one for one in sums if one.parts[0][0] in needed]
    if _has_moving_price(simulator):
        lost_mwh, lost = ((columns[POSSIBLE] * columns[LOST]).mean(axis=1), columns["lost_revenue"].mean(axis=1))
        usual = lost.sum() / max(lost_mwh.sum(), 1e-300)
        price = np.divide(lost, lost_mwh, out=np.full(len(lost), usual), where=lost_mwh > 0)
        columns[PRICE], details = price[:, None] + 0 * columns[LOST], [*details, PRICE]
    links: dict[str, Link] = {DOWN: "share", LOST: "share", SPENT: "amount", POSSIBLE: "amount"}
    ends = zip(box.paths, box.low, box.high, strict=True)
    return Form(
        inputs=tuple(input_of(path, low, high, simulator.ranges[path]) for path, low, high in ends),
        voyages=tuple(_voyages(simulator)),
        main=tuple(Output(name, link, exact.get(name)) for name, link in links.items()),
        details=tuple(Output(name, _link(name, columns[name]), exact.get(name)) for name in details),
        sums=tuple(sums),
    ), columns


def _has_moving_price(simulator: Simulator) -> bool:
    finance = simulator.case.scenario.finance
    assert finance
    is_indexed = finance.price_indexation == 1 and "finance.price_indexation" not in simulator.box.paths
    return bool(finance.price_by_year or finance.price_by_hour) or not is_indexed


def _link(name: str, values: Floats) -> Link:
    if values.min() < -_EXACT * np.abs(values).max():
        return "level"
    return "share" if group_of(name) in SHARES and values.max() <= 1 + _EXACT else "amount"


def _voyages(simulator: Simulator) -> Iterator[Input]:
    box = simulator.box
    lows = with_values(simulator.case.scenario, dict(zip(box.paths, box.low, strict=True)))
    for name in (name for name, vessel in lows.vessels.items() if vessel.commutes):
        raised = [travel_share(with_values(lows, {p: high}), name) for p, high in zip(box.paths, box.high, strict=True)]
        change = np.array(raised) - travel_share(lows, name)
        corners = (np.where(side * change > 0, box.high, box.low) for side in (-1, 1))
        low, high = (travel_share(with_values(lows, dict(zip(box.paths, at, strict=True))), name) for at in corners)
        if np.count_nonzero(change) > 1 and low > 0:
            yield input_of(name, low, high, Range())


def _formulae(paths: Sequence[str], designs: Floats, columns: Mapping[str, Floats]) -> dict[str, Terms]:
    """The metrics that are sums of products of inputs in every history, such as wages and fixed costs."""
    sizes = {name: np.abs(values).max() for name, values in columns.items()}
    found: dict[str, Terms] = {name: () for name, size in sizes.items() if size == 0}
    moving, rows = np.flatnonzero(np.ptp(designs, axis=0) > 0).tolist(), min(len(designs), _MOST_ROWS)
    products = [()] + [each for degree in (1, 2, 3) for each in itertools.combinations(moving, degree)]
    while len(products) > max(rows // 2, 1):
        products = [each for each in products if len(each) < len(products[-1])]
    terms = np.array([designs[:, list(each)].prod(axis=1) for each in products]).T
    reach = np.maximum(np.abs(terms).max(axis=0), 1e-300)
    steady = [name for name, size in sizes.items() if 0 < size >= np.ptp(columns[name], axis=1).max() / _EXACT]
    targets = np.array([columns[name][:, 0] / sizes[name] for name in steady]).reshape(-1, len(designs))
    fitted = np.linalg.lstsq(terms[:rows] / reach, targets[:, :rows].T)[0]
    for name, target, factors in zip(steady, targets, fitted.T, strict=True):
        if np.abs(terms / reach @ factors - target).max() < _EXACT:
            kept = np.flatnonzero(np.abs(factors) > 10 * _EXACT)
            alone = np.linalg.lstsq(terms[:, kept] / reach[kept], target)[0] * sizes[name] / reach[kept]
            found[name] = tuple(
                Term(float(f"{factor:.12g}"), tuple(paths[i] for i in products[place]))
                for place, factor in zip(kept, alone, strict=True)
            )
    return found


def _sums(learned: Sequence[str]) -> Iterator[Sum]:
    """Those that may hold. A life with a part of a year, for one, is not the mean of its whole years."""

    def lines(group: str, weight: float = 1.0) -> tuple[tuple[str, float], ...]:
        return tuple((name, weight) for name in learned if name.startswith(f"{group}."))

    hours = ((DOWN, float(HOURS_PER_YEAR)),)
    yield Sum(lines("cost"), ((SPENT, 1.0),))
    yield Sum(lines("downtime_h"), hours)
    of_failures = tuple(line for line in lines("downtime_h") if not line[0].endswith((".service", ".spares")))
    yield Sum(lines("failure_downtime_h"), of_failures)
    yield Sum(lines("by_month.energy_mwh"), (("energy_mwh", 1.0),))
    months = tuple((name, MONTH_DAYS[int(name[-2:]) - 1] / 365) for name, _ in lines("by_month.availability"))
    yield Sum(months, (("availability", 1.0),))
    for name in HEADLINES:
        yield Sum(lines(f"by_year.{name}", 1 / max(len(lines(f"by_year.{name}")), 1)), ((name, 1.0),))


def _holds(rule: Sum, columns: Mapping[str, Floats]) -> bool:
    have, want = (np.asarray(sum(weight * columns[name] for name, weight in side)) for side in (rule.parts, rule.total))
    return bool(rule.parts) and math.isclose(np.abs(have - want).max(), 0, abs_tol=1e-6 * np.abs(want).max())
