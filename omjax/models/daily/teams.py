"""The teams that each queue can have out, the time that their boats take, and who competes with whom."""

import functools
from collections.abc import Callable
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array

from omjax.models.daily.layout import SHORTEST_H, Row, calls_a_vessel, renews
from omjax.models.fleet import NO_LIMIT, carrier_of, whole_teams
from omjax.scenario import Scenario
from omjax.scenario.vessel import Vessel
from omjax_kernels.daily.farm import Crews, Order
from omjax_kernels.maths.lanes import column, ratio
from omjax_kernels.maths.numerics import between, greater, lesser

_MEAN_DISTANCE = 0.5214
"""Between two points of a square, in its sides."""


class Teams:
    """Those of each queue, with the vessel that is named for it. Arrays are (queue, lane)."""

    def __init__(
        self, scenario: Scenario, rows: list[Row], names: list[str], counts: dict[str, Array], relaxed: bool
    ) -> None:
        assert scenario.crew
        self._scenario, self._crew, self._counts = scenario, scenario.crew, counts
        self._rows, self._names = rows, names
        self._carriers = [carrier_of(scenario.vessels, name) for name in names]
        self._first = sum(calls_a_vessel(scenario, row) for row in rows)
        self._column = functools.partial(column, dtype=jnp.result_type(scenario.crew.technicians))
        self._team = self._column([row.job.technicians for row in rows])
        self._whole = functools.partial(whole_teams, team=self._team, relaxed=relaxed)
        self._in_all = self._whole(scenario.crew.technicians)
        # A team is not split between boats.
        boats, seats = (self._column([each(name) for name in self._carriers]) for each in (self._number, self._seats))
        self._carried = boats * lesser(self._whole(seats), self._column([self._teams(name) for name in self._carriers]))
        own = self._column([self._number(name) * self._teams(name) for name in names])
        self.at_once = lesser(lesser(self._in_all, own), jnp.where(self._team > 0, self._carried, NO_LIMIT))
        """The jobs that can go on at once, if nothing else does."""
        self._work_h = self._column([row.work_h for row in rows])
        self._by_shifts = self._of_vessels(lambda vessel: not vessel.round_the_clock)
        self._shortest_h = greater(self._by_shifts * scenario.crew.minimum_work_h, SHORTEST_H)
        whole_job = self._by_shifts * self._column([row.needs_one_window for row in rows]) > 0
        self.least_h = jnp.where(whole_job, self._work_h, lesser(self._work_h, self._shortest_h))
        """The least work that is worth a first visit. Round the clock, midnight does not end a spell."""

    def _of_vessels(self, value: Callable[[Vessel], Any]) -> Array:
        return self._column([value(self._scenario.vessels[name]) for name in self._names])

    def _number(self, name: str) -> Any:
        """A helicopter on request comes for every team, unless they are counted."""
        vessel = self._scenario.vessels[name]
        is_open = vessel.flies and vessel.hire == "on_request" and vessel.count is None
        return greater(self._crew.technicians, 1.0) if is_open else self._counts[name]

    def _seats(self, name: str) -> Any:
        """A helicopter flies again for those left behind."""
        vessel = self._scenario.vessels[name]
        return NO_LIMIT if vessel.passengers is None or vessel.flies else vessel.passengers

    def _teams(self, name: str) -> Any:
        vessel = self._scenario.vessels[name]
        if vessel.teams is not None:
            return vessel.teams
        return 1.0 if vessel.is_chartered else NO_LIMIT if vessel.passengers is None else vessel.passengers

    def _most_aboard(self, name: str) -> Any:
        """A boat takes spare technicians, as far as it has seats and could have them out in its largest teams."""
        boat = self._scenario.vessels[name]
        if boat.teams is None or boat.flies or not boat.commutes:
            return self._seats(name)
        carried = (row for row, own in zip(self._rows, self._carriers, strict=True) if name in (own, row.job.backup))
        teams: list[Any] = [row.job.technicians for row in carried]
        return lesser(self._seats(name), boat.teams * functools.reduce(greater, teams))

    def _move_h(self, vessel: Vessel) -> Any:
        """From one job's turbine to the next. A helicopter goes by way of its base."""
        farm, site = self._scenario.farm, self._scenario.site
        assert farm and site
        if vessel.speed_km_h is None:
            return 0.0
        distance_km = (
            2 * site.commute_km if vessel.flies else _MEAN_DISTANCE * jnp.sqrt(farm.turbines) * site.spacing_km
        )
        return distance_km / vessel.speed_km_h

    def crews(self) -> Crews:
        """Of the queues that are sent out shift by shift."""
        scenario, crew = self._scenario, self._crew
        transfer_h, voyages_h = (
            self._of_vessels(lambda v: v.transfer_h),
            self._column([voyage_h(scenario, n) for n in self._names]),
        )
        step_h = self._of_vessels(self._move_h) + transfer_h
        boats, aboard = (
            self._column([each(name) for name in self._carriers]) for each in (self._number, self._most_aboard)
        )
        limit = crew.jobs_per_shift
        crews = Crews(
            work_h=self._work_h,
            team=self._team,
            at_once=greater(self.at_once, 1.0),
            share=1 / greater(self.at_once, 1.0),
            has_team=lesser(self.at_once, 1.0),
            boats=greater(self._column([self._number(name) for name in self._names]), 1.0),
            aboard=lesser(self._in_all, boats * self._whole(aboard)),
            in_all=self._in_all,
            jobs_per_shift=None if limit is None else jnp.where(self._by_shifts * self._team > 0, limit, NO_LIMIT),
            voyage_h=voyages_h,
            step_h=self._by_shifts * step_h * crew.efficiency + 1e-3,
            change_h=(step_h + transfer_h) * crew.efficiency,
            return_h=2
            * greater(voyages_h - transfer_h, 0.0)
            * crew.efficiency
            * self._of_vessels(lambda v: not v.flies),
            shortest_h=self._shortest_h,
            least_h=self.least_h,
            sails_at_start=self._column([_sails_at_start(scenario.vessels[name]) for name in self._carriers]),
            runs_over=self._column([_runs_over(scenario, row) for row in self._rows]),
            is_random=self._column([not row.is_service for row in self._rows]),
        )
        return jax.tree.map(lambda values: values[self._first :], crews)

    def order(self) -> Order:
        """Work by vessels on hire goes first. Begun jobs go before their own queue, or before all that is not begun."""
        vessels, sent = self._scenario.vessels, self._names[self._first :]

        def rank(line: tuple[bool, int]) -> tuple[bool, bool, int, bool]:
            waits, place = line
            is_hired = vessels[sent[place]].is_chartered
            return not is_hired, waits and (is_hired or self._crew.unfinished_first), place, waits

        lines = [(waits, place) for waits in (False, True) for place in range(len(sent))]
        turns = sorted(lines, key=rank)
        return Order(
            fleets=tuple(sent.index(name) for name in sent),
            places=tuple(turns.index(line) for line in lines),
            sources=tuple(source for source in range(len(self._rows)) if any(self._is_behind(source))),
        )

    def _is_behind(self, source: int) -> list[bool]:
        """For each queue, whether it is sent out after one that does not share its turns."""
        return [
            place >= self._first and place > source and (source < self._first or name != self._names[source])
            for place, name in enumerate(self._names)
        ]

    def holds(self, sources: tuple[int, ...]) -> Array:
        """The share of each queue's fleet that one team of another queue takes, as (source, queue, lane).

        That is its place on the same vessel or on the boat that brings it, and else the technicians whom the queue
        cannot spare.
        """
        at, fleet = np.array(sources, int), greater(self.at_once, 1.0)
        team, people = self._team[at, None], fleet * self._team
        is_behind, is_same, is_aboard = (
            np.array(flags, bool).reshape(len(at), len(self._rows), 1)
            for flags in (
                [self._is_behind(source) for source in sources],
                [[name == self._names[source] for name in self._names] for source in sources],
                [[name == self._carriers[source] for name in self._names] for source in sources],
            )
        )
        wanting = between(1 - ratio(self._crew.technicians - people, team * fleet[at, None]), 0.0, 1.0)
        by_people = jnp.where(people > 0, wanting * team / greater(people, 1.0), 0.0)
        by_seats = greater(by_people, lesser(team, 1.0) / greater(self._carried[at, None], 1.0))
        shares = jnp.where(is_same, 1 / fleet, jnp.where(is_aboard, by_seats, by_people))
        return (is_behind * lesser(shares, 1.0))[:, self._first :]


def voyage_h(scenario: Scenario, name: str) -> Any:
    """From the start of a spell until a team can be at work with a vessel."""
    assert scenario.site
    vessel, carrier = scenario.vessels[name], scenario.vessels[carrier_of(scenario.vessels, name)]
    if vessel.round_the_clock:
        return 0.0
    return greater(carrier.voyage_h(scenario.site.commute_km) if carrier.commutes else 0.0, vessel.transfer_h)


def _sails_at_start(boat: Vessel) -> bool:
    return boat.commutes and not boat.flies and boat.sails == "shift_start"


def _runs_over(scenario: Scenario, row: Row) -> bool:
    vessel = scenario.vessels[row.job.vessel]
    return row.job.stays_stopped or (vessel.is_chartered and vessel.finishes_job and not renews(vessel))
