"""The vessels of each operation, and the trips and windows that it takes. Arrays end in (row, lane)."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array

from omjax.models.operations.layout import Row, grouping_of, party_of, units_of
from omjax.scenario import Scenario
from omjax.scenario.vessel import Vessel
from omjax_kernels.access.voyages import Shifts, Stay, nights_ashore_h, stay_at_sea, window_h
from omjax_kernels.maths.lanes import column, stored
from omjax_kernels.maths.numerics import Real, greater, lesser


class Parties:
    """The vessels of each row, on a first axis. A row with fewer than the most has zeros in the other places."""

    def __init__(self, scenario: Scenario, rows: Sequence[Row]) -> None:
        names = [party_of(scenario, row) for row in rows]
        used = list(dict.fromkeys(name for party in names for name in party))
        self._vessels = [scenario.vessels[name] for name in used]
        self._places = np.full((max(map(len, names)), 1, len(rows)), len(used))
        for i, party in enumerate(names):
            self._places[: len(party), 0, i] = [used.index(name) for name in party]

    def __call__(self, value: Callable[[Vessel], Real | None]) -> Array:
        """Something of each vessel, as (vessel, 1, row, lane). None is zero."""
        values = [value(vessel) for vessel in self._vessels]
        return column([0.0 if one is None else one for one in [*values, None]], float)[self._places]

    def flag(self, test: Callable[[Vessel], bool]) -> Any:
        """The same, for what is known before the trace."""
        return np.array([*map(test, self._vessels), False])[self._places][..., None]


class Outings(NamedTuple):
    """Groups of operations, by their size on a first axis. The first size is one operation alone."""

    parties: Parties
    shares: Array
    """The number of groups of each size, for one operation."""
    teams: Array
    turns: Array
    """The operations of a group that each need voyages of their own."""
    voyages: Any
    """Two for work in port, and else one."""
    stay: Stay
    """Of each voyage."""
    round_trip_h: Array
    work_h: Array
    """At sea, in each voyage."""
    ashore_h: Array
    nights_ashore_h: Array
    window_h: Array
    sailing_h: Array
    towing_h: Array
    """Both are each vessel's, in one trip."""


def by_row(rows: Sequence[Row], value: Callable[[Row], Real]) -> Array:
    """A value for each row."""
    return column([value(row) for row in rows], float)


def flags(rows: Sequence[Row], test: Callable[[Row], bool]) -> Any:
    """The same, for what is known before the trace."""
    return np.array([test(row) for row in rows])[:, None]


def outings_of(scenario: Scenario, rows: Sequence[Row], relaxed: bool) -> Outings:
    """Lay out the voyages."""
    crew, parties = scenario._shifts, Parties(scenario, rows)
    shifts = Shifts(crew.shift_h, crew.shifts_per_day)
    in_port, towed = flags(rows, lambda row: row.job.location == "port"), flags(rows, lambda row: row.job.is_towed)
    round_trip_h, sailing_h, towing_h = stored(_travel(scenario, parties, in_port, towed))
    work_h, mounting_h = (by_row(rows, f) / crew.efficiency for f in (lambda r: r.work_h, lambda r: r.job.mounting_h))
    at_sea_h, ashore_h = jnp.where(in_port, mounting_h / 2, work_h + mounting_h), in_port * work_h

    sizes, shares = _groups(scenario, rows, relaxed)
    apart, parallel = in_port | towed, flags(rows, lambda row: grouping_of(scenario, row)[0] == "parallel")
    at_sea_h = at_sea_h * jnp.where(apart | parallel, 1.0, sizes)
    unbroken = towed | flags(rows, lambda row: scenario.vessels[row.job.vessel].round_the_clock)
    stay = stored(stay_at_sea(at_sea_h, round_trip_h, unbroken, shifts, relaxed))
    return Outings(
        parties=parties,
        shares=shares,
        teams=jnp.where(parallel & ~apart, sizes, 1.0),
        turns=jnp.where(apart, sizes, 1.0),
        voyages=1.0 + in_port,
        stay=stay,
        round_trip_h=round_trip_h,
        work_h=at_sea_h,
        ashore_h=ashore_h,
        nights_ashore_h=nights_ashore_h(ashore_h, shifts, relaxed),
        window_h=window_h(Stay(*(value[:1] for value in stay)), stay),
        sailing_h=sailing_h,
        towing_h=towing_h,
    )


def _travel(scenario: Scenario, parties: Parties, in_port: Any, towed: Any) -> tuple[Array, Array, Array]:
    """The round trip at the pace of the slowest, and the hours that each vessel sails and tows at its own."""
    site = scenario.site
    assert site
    from_base = parties(
        lambda v: v.voyage_km(site.commute_km) if v.commutes else site.distance_km if v.is_chartered else 0.0
    )
    km = jnp.where(in_port | towed, site.tow_km, from_base)
    sails_h = km * parties(lambda v: None if v.speed_km_h is None else 1 / v.speed_km_h)
    tows = towed & parties.flag(lambda v: v.towing_speed_km_h is not None)
    tows_h = tows * km * parties(lambda v: None if v.towing_speed_km_h is None else 1 / v.towing_speed_km_h)
    legs_h = sails_h.max(axis=0) + jnp.where(tows, tows_h, sails_h).max(axis=0)
    return legs_h + 2 * parties(lambda v: v.transfer_h).max(axis=0), sails_h * (2.0 - tows), tows_h


def _groups(scenario: Scenario, rows: Sequence[Row], relaxed: bool) -> tuple[Array, Array]:
    """The sizes, which are one, a full group and what is left over, and the groups of each for one operation."""
    if all(grouping_of(scenario, row)[0] == "series" for row in rows):
        return jnp.ones((1, 1, 1)), jnp.ones((1, 1, 1))
    units = greater(by_row(rows, lambda row: units_of(scenario, row.job)), 1.0)
    size = lesser(by_row(rows, lambda row: grouping_of(scenario, row)[1]), units)
    full = units / size if relaxed else jnp.floor(units / size + 1e-4)
    rest = greater(units - full * size, 0.0)
    sizes, counts = (1.0, size, greater(rest, 1.0)), (0.0, full, lesser(rest, 1.0))
    return jnp.stack(jnp.broadcast_arrays(*sizes)), jnp.stack(jnp.broadcast_arrays(*counts)) / units
