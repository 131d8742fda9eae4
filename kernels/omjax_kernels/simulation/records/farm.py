"""The farm as a whole: its clock, its events, its dates and its books."""

from typing import NamedTuple

import numpy as np


class Farm:
    """What there is one of."""

    now_h: float
    end_h: float
    seed: np.uint64
    history: int
    keeps_log: bool
    """No job, team or trip is recycled, so their pools are the log."""
    # The lengths of the tables.
    turbines: int
    units: int
    tasks: int
    fleets: int
    routes: int
    vessels: int
    parts: int
    entries: int
    queues: int
    meters: int
    years: int
    # The weather.
    series_years: int
    resamples: bool
    has_factors: bool
    """Some failure rates change from month to month."""
    # The shifts and the technicians.
    shift_start_h: float
    shift_h: float
    shifts: int
    least_work_h: float
    levels: int
    """The counts that a party keeps of its technicians, by the jobs that they have had in this shift."""
    shift: int
    shift_end_h: float
    kept_back: int
    kinds: int
    """The kinds of vessel that take technicians from the shore all year."""
    # The dispatcher.
    has_news: bool
    """Something has happened that may let a waiting job have a team."""
    waiting: int
    """The first of the queues that have jobs, which are linked in the order of their rows."""
    asked: int
    epoch: int
    """Rises when any vessel might take a job that none could take before."""
    changed: int
    """The first of the boats that have changed since the last round."""
    jobs: int
    # The port.
    has_port: bool
    first_port_queue: int
    berths: int
    """Those that are free."""
    quay_h_a_day: float
    quay_per_h: float
    first_tow: int
    away: int
    """The turbines for which a tug has been sent, and that are not back."""
    at_quay: int
    quay_h: float
    tows: int
    # Levels, each with the integral that it has left to book this month.
    month: int
    month_from_h: float
    first_price: int
    """How far on from each meter of energy that of its worth lies, or 0 without prices by the hour."""
    down: int
    down_h: float
    cost_per_h: float
    cost: float
    # The hours for which failures stopped turbines, by cause.
    storm_h: float
    repair_h: float
    crew_h: float
    lifting_h: float
    preparation_h: float
    off_shift_h: float
    berth_h: float
    towing_h: float


class OutOfRoom(Exception):
    """A pool of records is full."""


class Pool:
    """How much of a table is in use."""

    room: int
    used: int
    free: int


class Pools(NamedTuple):
    """One for each table that grows."""

    far: Pool
    near: Pool
    jobs: Pool
    stops: Pool
    teams: Pool
    trips: Pool
    tows: Pool


class Event:
    """Something that will happen."""

    at_h: float
    code: int


class Entry:
    """A date that is known in advance."""

    at_h: float
    every_h: float
    lasts_h: float
    kind: int
    subject: int


class Period:
    """A year of the life, or a calendar month of all its years. Energy is in hours of a turbine's mean output."""

    length_h: float
    source: int
    """A year's place in the weather series."""
    lived_h: float
    down_h: float
    possible: float
    lost: float
    worth: float
    """The same two, with each hour at its price."""
    lost_worth: float
    cost: float


class Meter:
    """The output of one type of turbine, or its worth."""

    first_hour: int
    follows_life: bool
    """Its hours are those of the farm's life, and not those of the weather series."""
    is_money: bool
    share: float
    """Of the farm's turbines."""
    hour_offset: int
    made_offset: float
    month_from_made: float
    loss: float
    lost: float


class Factor:
    """On one failure rate, in one month of the life."""

    factor: float


class Hour:
    """An hour of the weather series."""

    made: float
    """By a turbine that never stops, before this hour."""
