"""The inputs of the daily rules, and what a day leaves behind."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import jax
from jax import Array

DAY_H = 24.0
YEAR_DAYS = 365


STATIC = {"static": True}
"""Marks a field that is structure, not a number."""


class Queues(NamedTuple):
    """What each queue's jobs are like."""

    crews: Array
    """How many of its jobs can go on at once, if nothing else does."""
    least_h: Array
    """The least work that is worth a first visit."""
    hazard_per_h: Array
    units: Array
    """How many things need such jobs: the turbines, or so many cables or substations."""
    size: Array
    """The turbines that one job affects."""
    loss: Array
    """The share of their output that they lose until the work starts. The work itself stops them."""
    work_h: Array
    team: Array
    delay_days: Array
    """From a failure until its job can start."""
    interval_days: Array
    """Between the days on which a service falls due."""
    first_due_days: Array
    stays_stopped: Array
    """Its turbines are down from the first hour of work to the last."""
    is_service: Array
    is_grid: Array
    """Its units are not turbines."""


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Charter:
    """A vessel on request."""

    queues: tuple[int, ...] = field(metadata=STATIC)
    renews: bool = field(metadata=STATIC)
    most_threshold: int = field(metadata=STATIC)
    most_days: int = field(metadata=STATIC)
    """No less than the mobilisation and the period."""
    threshold: Array
    mobilisation_days: Array
    """From the end of the day on which it is ordered."""
    period_days: Array
    finishes_job: bool = field(metadata=STATIC)
    """It does not renew, but stays for the job that it has begun."""
    ordered_between: tuple[Array, Array] | None
    """The days between which it can be ordered, if not all."""


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Wear:
    """A class of failure with Weibull lives. `queues` is its own, then that of the failures which are caught early."""

    queues: tuple[int, ...] = field(metadata=STATIC)
    shape: Array
    caught_early: Array


class Order(NamedTuple):
    """Who competes with whom, among the queues whose jobs are sent out shift by shift."""

    fleets: tuple[int, ...]
    """For each such queue, a number that it shares with those that have the same vessel."""
    places: tuple[int, ...]
    """The turn of each one's begun jobs, and then that of each one's waiting jobs."""
    sources: tuple[int, ...]
    """The queues, counted among all, that take technicians or seats from a queue of another vessel."""


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Farm:
    """All that stays the same from day to day."""

    turbines: Array
    life_days: Array
    queues: Queues
    charters: tuple[Charter, ...]
    wear: tuple[Wear, ...]
    efficiency: Array
    holds: Array
    """For each of the order's sources, the share of each queue's fleet that one of its teams takes."""
    order: Order = field(metadata=STATIC)
    has_lifts: bool = field(metadata=STATIC)
    """Some job needs one unbroken spell."""
    has_backups: bool = field(metadata=STATIC)
    most_delay_days: int = field(metadata=STATIC)
    blur_h: float = field(metadata=STATIC)
    """The width of the change from finishing a job today to finishing it tomorrow, as the window shrinks."""

    @property
    def first_sent(self) -> int:
        """The first queue that is sent out shift by shift. Those before it call a vessel on request."""
        return len(self.queues.work_h) - len(self.order.fleets)


class Window(NamedTuple):
    """A queue's time for work in one shift. The day starts with the first shift."""

    hours: Array
    """The hours of work that the first team out can get."""
    start_h: Array
    stormy: Array
    """The share of a calm shift's hours that the weather takes."""
    backup: Array
    """The share of the hours that is owed to the backup vessel."""


class Crews(NamedTuple):
    """How a queue's teams get to their work. Times are in hours of work, but for the voyage."""

    work_h: Array
    team: Array
    at_once: Array
    """Its jobs that can go on at once if nothing else does, or else 1."""
    share: Array
    """One over that, which is the share of its fleet that a job takes."""
    has_team: Array
    """How far there is one whole team for it at all."""
    boats: Array
    aboard: Array
    """The teams that the technicians on the boats make, spare ones included."""
    in_all: Array
    """The teams that all the technicians make."""
    jobs_per_shift: Array | None
    voyage_h: Array
    step_h: Array
    """From setting one team down to setting down the next."""
    change_h: Array
    """From the end of one job until its team starts another."""
    return_h: Array
    """The time that a boat loses by going home for fresh technicians."""
    shortest_h: Array
    """No team goes to a turbine for less, unless that finishes the job."""
    least_h: Array
    """The same, or the whole job if it needs one window."""
    sails_at_start: Array
    runs_over: Array
    """Begun work goes on after its season."""
    is_random: Array
    """Its jobs come by chance, and not by the calendar."""


class Shift(NamedTuple):
    """A shift, and the hours of the day until the next."""

    from_h: Array
    until_h: Array
    window: Window
    crews: Crews
    season: Array


class Hire(NamedTuple):
    """What a day comes to for each vessel on request."""

    present: Array
    waiting: Array
    """For weather, while it is present."""
    arrivals: Array


class Day(NamedTuple):
    """All that changes from day to day."""

    number: Array
    window: Window
    """That of all its shifts together, within each queue's season."""
    shifts: Shift | None
    """With the shifts on a first axis, for the queues that no vessel on request is ordered for."""
    away: Array | None
    """For each queue, whether it is outside the dates for which its vessel is booked."""
    booked: Hire | None


class Work(NamedTuple):
    """What a day's work comes to, for each queue."""

    open_jobs: Array
    """The jobs that are ready and not finished at its end."""
    open_h: Array
    """Job-hours in which a job was ready and not finished."""
    work_h: Array
    """Of those, the hours of work, by the clock."""
    crew_h: Array
    """Of those, the hours for want of a free crew."""
    absent_h: Array
    """Of those, the hours in which the vessel on request was not there."""
    begun_h: Array
    """Of those, the hours after the first of work."""
    load: Array
    """The mean number of jobs that went on in the window."""
    visits: Array
    """The jobs that were worked on."""


class Shortage(NamedTuple):
    """Stock in its steady state."""

    turbines: Array
    """Those that wait for a part."""
    derated: Array | None
    """The share of their output that running turbines lose meanwhile."""
    outcome: Any
    """Whatever else is to be kept of each year."""
