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

    hazard_per_h: Array
    units: Array
    """How many things need such jobs: the turbines, or so many cables or substations."""
    size: Array
    """The turbines that one job affects."""
    loss: Array
    """The share of their output that they lose until the work starts. The work itself stops them."""
    work_h: Array
    team: Array
    crews: Array
    """How many of its jobs can go on at once, if nothing else does."""
    people: Array
    """How many technicians can be at the farm for it."""
    delay_days: Array
    """From a failure until its job can start."""
    interval_days: Array
    """Between the days on which a service falls due."""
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
    count: Array


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Wear:
    """A class of failure with Weibull lives. `queues` is its own, then that of the failures which are caught early."""

    queues: tuple[int, ...] = field(metadata=STATIC)
    shape: Array
    caught_early: Array


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Farm:
    """All that stays the same from day to day."""

    turbines: Array
    life_days: Array
    queues: Queues
    charters: tuple[Charter, ...]
    wear: tuple[Wear, ...]
    most_delay_days: int = field(metadata=STATIC)
    blur_h: float = field(metadata=STATIC)
    """The width of the change from finishing a job today to finishing it tomorrow, as the window shrinks."""


class Window(NamedTuple):
    """A queue's time for work on one day. The day starts with the first shift."""

    hours: Array
    """The hours of work that one job can get."""
    start_h: Array
    stretch: Array
    """Hours on the clock for each hour of work."""
    voyage_h: Array
    stormy: Array
    """The share of a calm day's hours that the weather takes."""
    backup: Array
    """The share of the hours that is owed to the backup vessel."""


class Limit(NamedTuple):
    """Something that jobs share: technicians, a kind of boat's seats, or vessels on request."""

    takes: Array
    """How much of it a job of each queue holds while it goes on."""
    capacity: Array


class Day(NamedTuple):
    """All that changes from day to day."""

    number: Array
    window: Window
    limits: tuple[Limit, ...]
    """From the narrowest to the technicians, whom all queues share."""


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
    load: Array
    """The mean number of jobs that went on in the window."""
    visits: Array
    """The jobs that were worked on."""


class Hire(NamedTuple):
    """What a day comes to for a vessel on request."""

    present: Array
    waiting: Array
    """For weather, while it is present."""
    arrivals: Array


class Shortage(NamedTuple):
    """Stock in its steady state."""

    turbines: Array
    """Those that wait for a part."""
    derated: Array | None
    """The share of their output that running turbines lose meanwhile."""
    outcome: Any
    """Whatever else is to be kept of each year."""
