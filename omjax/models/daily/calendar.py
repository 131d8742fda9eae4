"""Each queue's windows in the weather, shift by shift."""

import functools
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from omjax.models.daily.dates import booked_days, in_season, is_there
from omjax.models.daily.layout import Row, booked
from omjax.models.daily.tables import Tables
from omjax.models.daily.teams import voyage_h
from omjax.models.economics import permanent_count
from omjax.models.fleet import backup_of, carrier_of
from omjax.scenario import Scenario
from omjax.scenario.vessel import Vessel
from omjax.weather.quantities import LIMIT_HEIGHT_M
from omjax.weather.years import YEAR_H
from omjax_kernels.daily.access import in_long_spells, windows, with_backup, within
from omjax_kernels.daily.farm import DAY_H, YEAR_DAYS, Crews, Day, Hire, Shift, Window
from omjax_kernels.daily.life import Calendar
from omjax_kernels.maths.lanes import column, ratio, stored, total
from omjax_kernels.maths.numerics import between, greater, lesser

# The share of a limit on either side of it over which an hour goes from calm to stormy.
_BLUR, _RELAXED_BLUR = 0.02, 0.06


class _Way(NamedTuple):
    """What a queue's window depends on."""

    vessel: str
    backup: str | None
    lift: int | None
    """The queue itself, if its jobs need one spell of a vessel that works round the clock."""


class _Year(NamedTuple):
    """Arrays with the days on their first axis."""

    windows: list[Window]
    seasons: Array
    booked: list[Hire]


class Routes:
    """The windows of a design. Its numbers are arrays with one value for each lane, or one for all."""

    def __init__(self, scenario: Scenario, tables: Tables, rows: list[Row], relaxed: bool) -> None:
        self._scenario, self._tables, self._rows = scenario, tables, rows
        self._blur = _RELAXED_BLUR if relaxed else _BLUR
        self._dtype, self._booked = tables.output.dtype, booked(scenario, rows)

    def window(self, year: Array | int, name: str, spell_h: Array | None = None) -> Window:
        """A vessel's window in each shift of a year, as (day, shift, lane). With `spell_h`, only such spells count."""
        crew, vessels = self._scenario.crew, self._scenario.vessels
        assert crew
        vessel, carrier = vessels[name], vessels[carrier_of(vessels, name)]
        starts = 24 * jnp.arange(YEAR_DAYS, dtype=jnp.int32)[:, None]
        starts += year * YEAR_H + jnp.round(crew.shift_start_h).astype(jnp.int32)
        # Jobs that need no technicians need no boat to bring them.
        teams: list[Any] = [0.0, *(row.job.technicians for row in self._rows if row.job.vessel == name)]
        alone = 1 - lesser(functools.reduce(greater, teams), 1.0)

        def calm(hour: Array) -> Array:
            shares = self._calm(vessel, starts + hour)
            shares += [greater(share, alone) for share in self._calm(carrier, starts + hour) if carrier is not vessel]
            return functools.reduce(lesser, shares) if shares else jnp.ones((YEAR_DAYS, 1), self._dtype)

        one = jnp.ones(1, self._dtype)
        if vessel.round_the_clock:
            usable = calm if spell_h is None else in_long_spells(calm, spell_h / crew.efficiency)
            window, worked = windows(usable, *self._periods(), 0 * one), one
        else:
            from_h, worked = self._numbers * crew.shift_h, self._worked
            window = windows(calm, from_h, from_h + crew.shift_h, one * voyage_h(self._scenario, name))
        there = lesser(one, permanent_count(vessel)) * (1.0 if vessel.is_chartered else is_there(vessel, one * year))
        if carrier is not vessel:
            there *= greater(lesser(one, permanent_count(carrier)) * is_there(carrier, one * year), alone)
        hours = window.hours * (there * worked * crew.efficiency)
        return window._replace(hours=hours, stormy=1 - there * (1 - window.stormy))

    @property
    def _numbers(self) -> Array:
        return jnp.arange(self._tables.sizes.shifts, dtype=self._dtype)[:, None]

    @property
    def _worked(self) -> Array:
        """How far each shift is one of the design's."""
        assert self._scenario.crew
        return between(self._scenario.crew.shifts_per_day - self._numbers, 0.0, 1.0)

    def _periods(self) -> tuple[Array, Array]:
        """The hours of the day from the start of each shift to that of the next."""
        assert self._scenario.crew
        if len(self._numbers) == 1:
            return self._numbers, self._numbers + DAY_H
        from_h = DAY_H - self._worked * (DAY_H - self._numbers * self._scenario.crew.shift_h)
        return from_h, jnp.concatenate([from_h[1:], jnp.full_like(from_h[:1], DAY_H)])

    def _calm(self, vessel: Vessel, hour: Array) -> list[Array]:
        """How far each hour is within each of the vessel's limits."""
        tables, site = self._tables, self._scenario.site
        assert site
        if vessel.accessibility is not None:
            width = self._blur / 2 * jnp.minimum(1 - vessel.accessibility, vessel.accessibility) + 1e-7
            return [within(vessel.accessibility - tables.roughness[hour % len(tables.roughness)], width)]
        limits: list[tuple[Any, Any]] = [(tables.waves, vessel.wave_limit_m)]
        if tables.wind_height and vessel.wind_limit_m_s is not None:
            limits.append((tables.wind, vessel.wind_limit_m_s / tables.wind_height.factor(site, LIMIT_HEIGHT_M)))
        return [
            within(limit - values[hour % len(values)], self._blur * limit)
            for values, limit in limits
            if limit is not None
        ]

    def calendar(self, first: Crews, second: Crews | None) -> Calendar:
        """The days of the farm's life. `second` has the crews of the backups, if there are any."""
        ways = [self._way(row) for row in self._rows]
        distinct, hired = list(dict.fromkeys(ways)), len(self._rows) - len(first.work_h)
        from_h, until_h = self._periods()
        seasons = jnp.stack(jnp.broadcast_arrays(*map(in_season, self._rows)), axis=1).astype(self._dtype)

        def year(number: Array) -> _Year:
            alone = functools.cache(functools.partial(self._window_for, number))
            found = [
                with_backup(alone(way.vessel, way.lift), alone(way.backup, None))
                if way.backup
                else alone(way.vessel, way.lift)
                for way in distinct
            ]
            found = jax.tree.map(lambda v: jnp.broadcast_to(v, (YEAR_DAYS, len(from_h), v.shape[-1])), found)
            return _Year(found, seasons, [self._booking(number, name, alone(name, None)) for name in self._booked])

        def day(number: Array, today: _Year) -> Day:
            by_row = zip(*(today.windows[distinct.index(way)] for way in ways), strict=True)
            window = Window(*(jnp.stack(jnp.broadcast_arrays(*values), axis=1) for values in by_row))
            away = booked = None
            if self._booked:
                present = {name: hire.present for name, hire in zip(self._booked, today.booked, strict=True)}
                booked = Hire(*(column(values, self._dtype) for values in zip(*today.booked, strict=True)))
                away = 1 - column([present.get(way.vessel, 1.0) for way in ways], self._dtype)
                window = window._replace(hours=window.hours * (1 - away), stormy=window.stormy * (1 - away))
            shifts = None
            if hired < len(ways):
                sent = jax.tree.map(lambda values: values[:, hired:], window)
                crews = first if second is None else _blended(first, second, sent.backup)
                same = jax.tree.map(
                    lambda v: jnp.broadcast_to(v, (len(from_h), *v.shape[-2:])), (crews, today.seasons[hired:])
                )
                shifts = Shift(from_h, until_h, sent, *same)
            return Day(number, self._whole_day(window, today.seasons), shifts, away, booked)

        return Calendar(year, day, self._tables.output)

    def _way(self, row: Row) -> _Way:
        is_lift = row.needs_one_window and self._scenario.vessels[row.job.vessel].round_the_clock
        place = next(i for i, other in enumerate(self._rows) if other is row)
        return _Way(row.job.vessel, backup_of(self._scenario, row.job), place if is_lift else None)

    def _window_for(self, year: Array, name: str, lift: int | None) -> Window:
        return self.window(year, name, None if lift is None else self._rows[lift].work_h)

    def _whole_day(self, window: Window, season: Array) -> Window:
        hours, weights = total(window.hours), (self._worked / total(self._worked))[:, None]
        backup = window.backup[0] if len(weights) == 1 else ratio(total(window.hours * window.backup), hours)
        return Window(
            stored(hours * season), window.start_h[0], stored(total(weights * window.stormy) * season), backup
        )

    def _booking(self, year: Array, name: str, window: Window) -> Hire:
        """Each day of a year, for a booked vessel. Dates that meet are one stay."""
        vessel, number = self._scenario.vessels[name], year * jnp.ones(1, self._dtype)
        present = booked_days(vessel) * is_there(vessel, number) * jnp.ones(1, self._dtype)
        last_year = booked_days(vessel)[-1:] * is_there(vessel, number - 1) * (number > 0)
        before = jnp.concatenate([jnp.broadcast_to(last_year, present[:1].shape).astype(self._dtype), present[:-1]])
        return Hire(present, present * window.stormy[:, 0], greater(present - before, 0.0))


def _blended(first: Crews, second: Crews, share: Array) -> Crews:
    """The backup's crews, as far as it is the backup that goes or the first vessel has no room for a team."""
    share = greater(share, 1 - first.has_team)
    return jax.tree.map(lambda one, other: one * (1 - share) + share * other, first, second)


def carried_by(scenario: Scenario, rows: list[Row], name: str) -> tuple[list[bool], list[bool]]:
    """For each queue, whether this vessel carries its crews, and whether it does so as the backup."""
    return (
        [carrier_of(scenario.vessels, row.job.vessel) == name for row in rows],
        [backup_of(scenario, row.job) == name for row in rows],
    )
