"""Each queue's windows in the weather, and the limits that the queues share."""

import functools
import math
from typing import Any

import jax
import jax.numpy as jnp
from jax import Array

from omjax.models.daily.layout import Row
from omjax.models.daily.tables import Tables
from omjax.models.economics import permanent_count
from omjax.models.fleet import backup_of, carrier_of, seats_limit_crews
from omjax.scenario import Scenario
from omjax.scenario.schema import Service
from omjax.scenario.vessel import Vessel
from omjax.weather.quantities import LIMIT_HEIGHT_M
from omjax.weather.years import YEAR_H
from omjax_kernels.daily.access import windows, with_backup, within
from omjax_kernels.daily.farm import YEAR_DAYS, Day, Farm, Limit, Window
from omjax_kernels.daily.life import MONTH_OF_DAY, Calendar
from omjax_kernels.maths.lanes import column
from omjax_kernels.maths.numerics import lesser

# The share of a limit on either side of it over which an hour goes from calm to stormy.
_BLUR, _RELAXED_BLUR = 0.02, 0.06


class Routes:
    """The windows of a design. Its numbers are arrays with one value for each lane, or one for all."""

    def __init__(self, scenario: Scenario, tables: Tables, rows: list[Row], relaxed: bool) -> None:
        self._scenario, self._tables, self._rows = scenario, tables, rows
        self._blur = _RELAXED_BLUR if relaxed else _BLUR
        self._dtype = tables.output.dtype

    def window(self, year: Array | int, name: str) -> Window:
        """A vessel's window on each day of a year, as (day, lane)."""
        site, crew, vessels = self._scenario.site, self._scenario.crew, self._scenario.vessels
        assert site and crew
        vessel, carrier = vessels[name], vessels[carrier_of(vessels, name)]
        together = [vessel] if carrier is vessel else [vessel, carrier]
        starts = 24 * jnp.arange(YEAR_DAYS, dtype=jnp.int32)[:, None]
        starts += year * YEAR_H + jnp.round(crew.shift_start_h).astype(jnp.int32)

        def calm(hour: Array) -> Array:
            within_each = [share for one in together for share in self._calm(one, starts + hour)]
            return functools.reduce(jnp.minimum, within_each) if within_each else jnp.ones((YEAR_DAYS, 1), self._dtype)

        one = jnp.ones(1, self._dtype)
        if vessel.round_the_clock:
            window = windows(calm, one, 1, 24 * one, 0 * one, one * crew.efficiency)
        else:
            voyage_h = one * (carrier.voyage_h(site.commute_km) if carrier.commutes else 0.0)
            shifts, most = one * crew.shifts_per_day, self._tables.sizes.shifts
            window = windows(calm, shifts, most, one * crew.shift_h, voyage_h, one * crew.efficiency)
        there = math.prod(lesser(one, permanent_count(each)) for each in together)
        return window._replace(hours=window.hours * there, stormy=1 - there * (1 - window.stormy))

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

    def calendar(self, farm: Farm, vessel_counts: dict[str, Array]) -> Calendar:
        """The days of the farm's life."""
        ways = [(row.job.vessel, backup_of(self._scenario, row.job), _season(row)) for row in self._rows]
        distinct = list(dict.fromkeys(ways))

        def year(number: Array) -> list[Window]:
            alone = functools.cache(functools.partial(self.window, number))
            found = []
            for name, backup, service in distinct:
                window = with_backup(alone(name), alone(backup)) if backup else alone(name)
                window = _in_season(window, self._scenario.service[service]) if service else window
                found.append(jax.tree.map(lambda v: jnp.broadcast_to(v, (YEAR_DAYS, v.shape[-1])), window))
            return found

        def day(number: Array, today: list[Window]) -> Day:
            by_row = [today[distinct.index(way)] for way in ways]
            window = Window(*(column(values, self._dtype) for values in zip(*by_row, strict=True)))
            return Day(number, window, self._limits(farm, vessel_counts, window))

        return Calendar(year, day, self._tables.output)

    def _limits(self, farm: Farm, vessel_counts: dict[str, Array], window: Window) -> tuple[Limit, ...]:
        scenario, team = self._scenario, farm.queues.team
        assert scenario.crew
        limits = [
            Limit(column([i in charter.queues for i in range(len(team))], self._dtype), charter.count)
            for charter in farm.charters
            if len(charter.queues) > 1
        ]
        for name, vessel in scenario.vessels.items():
            first, second = (column(flags, self._dtype) for flags in carried_by(scenario, self._rows, name))
            if seats_limit_crews(vessel) and any(map(any, carried_by(scenario, self._rows, name))):
                seats: Any = vessel.passengers
                share = first + (second - first) * window.backup
                limits.append(Limit(team * share, seats * vessel_counts[name]))
        return (*limits, Limit(team, jnp.asarray(scenario.crew.technicians)))


def carried_by(scenario: Scenario, rows: list[Row], name: str) -> tuple[list[bool], list[bool]]:
    """For each queue, whether this vessel carries its crews, and whether it does so as the backup."""
    return (
        [carrier_of(scenario.vessels, row.job.vessel) == name for row in rows],
        [backup_of(scenario, row.job) == name for row in rows],
    )


def _season(row: Row) -> str | None:
    """The name of a service that has a season."""
    job = row.job
    if isinstance(job, Service) and (job.season_start_month is not None or job.season_end_month is not None):
        return row.name
    return None


def _in_season(window: Window, service: Service) -> Window:
    first = 1 if service.season_start_month is None else jnp.round(service.season_start_month)
    last = 12 if service.season_end_month is None else jnp.round(service.season_end_month)
    is_open = (jnp.asarray(MONTH_OF_DAY[:, None] + 1, window.hours.dtype) - first) % 12 <= (last - first) % 12
    return window._replace(hours=window.hours * is_open, stormy=window.stormy * is_open)
