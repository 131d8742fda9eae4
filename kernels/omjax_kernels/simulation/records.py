"""The state of a history, as tables of named records. Times are hours from the start of the farm's life.

An integer that is named after a table, such as `task` or `unit`, is a row of it, or NONE.
"""

import functools
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

NONE = -1
NEVER = np.inf
EPS = 1e-7
"""Times closer than this are the same instant."""
YEAR_H = 8760

# What an event is. Those from OPENS on are a day's work, and are kept apart from the many that are far off.
ALARM, CALL, READY, DUE, MONTH, REORDER, DELIVERY, ARRIVAL, REVIEW, DIARY, OPENS, START, END, FETCH, BACK, HOME = range(
    16
)
# What an entry of the diary is.
SEASON_NEARS, SEASON_ENDING, SEASON_OPENS, SEASON_CLOSES, BOOKING, JOINS, LEAVES, MAY_ORDER = range(8)
# The stages of a job.
PREPARING, CALLED, WAITING, ATTENDED, CLOSED = range(5)
# The states of a vessel. One that does not commute is AT_FARM for as long as it can be used.
AWAY, ORDERED, IN_PORT, LOADING, AT_FARM, RETURNING = range(6)


class OutOfRoom(Exception):
    """A pool of records is full."""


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
    queues: int
    fleets: int
    routes: int
    vessels: int
    parts: int
    entries: int
    years: int
    # The weather.
    series_years: int
    resamples: bool
    hour_offset: int
    made_offset: float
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
    # Levels, each with the integral that it has left to book this month.
    month: int
    month_from_h: float
    month_from_made: float
    down: int
    down_h: float
    loss: float
    lost: float
    cost_per_h: float
    cost: float
    # The hours for which failures stopped turbines, by cause.
    storm_h: float
    repair_h: float
    crew_h: float
    lifting_h: float
    preparation_h: float
    off_shift_h: float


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
    cost: float


class Hour:
    """An hour of the weather series."""

    made: float
    """By a turbine that never stops, before this hour."""


class Calm:
    """An hour of the weather series on one route."""

    is_calm: bool


class Route:
    """A way of getting to the turbines. Each fleet has the one of its own row; further ones only explain waits."""

    round_the_clock: bool
    voyage_h: float
    shortest_h: float
    from_h: float
    until_h: float
    first: int
    count: int
    spell: int
    """The one that is open, or else the next."""


class Spell:
    """Unbroken hours within a route's limits and within one shift."""

    start_h: float
    end_h: float
    dusk_h: float
    dawn_h: float
    """The start of its shift. From `dusk_h` until then, work waits for the shift and not for the weather."""
    storm_h: float
    """All the hours lost to the weather before it."""
    ends_shift: bool


class Unit:
    """A turbine, or after those a substation or a cable."""

    x_km: float
    y_km: float
    first_life: int
    lives: int
    next_life: int
    due_h: float
    """The running hours at which it next fails."""
    alarm_h: float
    stops: int
    stopped_h: float
    idle_h: float
    first_stop: int
    """That of the oldest job that stops it."""
    partial: int
    log_output: float
    partial_loss: float
    loss: float
    lost: float
    first_turbine: int
    reach: float
    """The turbines that depend on it, which may be a mean."""
    carry: float


class Life:
    """One class of failure on one unit."""

    task: int
    due_h: float
    key: np.uint64
    stream: np.uint64


class Task:
    """One kind of job: a class of failure, its early repairs, a service, or the wait for a part in stock."""

    fleet: int
    backup: int
    carrier: int
    """The boats that bring crews to a hired vessel."""
    route: int
    needs_backup: bool
    can_be_done: bool
    lacks_crew: bool
    fresh_queue: int
    begun_queue: int
    team: int
    work_h: float
    call_h: float
    delay_h: float
    power_loss: float
    stays_stopped: bool
    one_window: bool
    has_causes: bool
    price: float
    neglect: float
    # A failure.
    scale_h: float
    exponent: float
    """Of a Weibull life, one over its shape. It is 0 at a constant rate."""
    detection: float
    early_task: int
    part: int
    # A service.
    is_service: bool
    first_unit: int
    units: int
    interval_h: float
    due_h: float
    is_wanted: bool
    in_season: bool
    runs_over: bool
    # Its open jobs.
    called: int
    ready: int
    begun: int
    # The clocks of its waits.
    is_held: bool
    held_h: float
    storm_h: float
    # Its totals.
    opened: int
    finished: int
    undone: float
    stopped_h: float


class Job:
    """One failure or one service of one unit."""

    number: int
    task: int
    unit: int
    life: int
    stage: int
    first_turbine: int
    turbines: int
    is_stopping: bool
    left_h: float
    hired: int
    """The vessel on hire that worked on it last."""
    child: int
    sibling: int
    blamed: int
    """The turbines of which it is the oldest stop."""
    since_h: float
    held_mark: float
    storm_mark: float
    off_shift_h: float
    """What is left of the wait that even an idle crew would have had."""
    work_from_h: float
    opened_h: float
    ready_h: float
    started_h: float
    closed_h: float
    downtime_h: float
    undone: float


class Stop:
    """A job's hold on one turbine."""

    job: int
    later: int


class Queue:
    """The jobs of one task that wait for a team, either begun or not, with the oldest first."""

    task: int
    is_begun: bool
    rank_end: int
    """The row after the last of equal priority."""
    is_listed: bool
    next_waiting: int
    first: int
    last: int
    until_h: float
    asked: int
    epoch: int
    """The last in which every vessel was asked in vain."""


class Part:
    """A shelf."""

    task: int
    on_hand: int
    taken: int
    interval_h: float
    """It is 0 for a part that is repaired and comes back."""
    lead_h: float
    holding_per_h: float
    order_cost: float
    held_h: float
    orders: int


class Fleet:
    """One kind of vessel."""

    first: int
    count: int
    turn: int
    commutes: bool
    """Its technicians stay aboard between jobs, and go home with it."""
    flies: bool
    is_hired: bool
    round_the_clock: bool
    sails_at_start: bool
    takes_nobody: bool
    """Some of its jobs need no technician."""
    has_backup: bool
    """Some of its jobs have one, which may go as soon as its spell is over."""
    seats: int
    teams: int
    most_aboard: int
    sail_h: float
    least_h: float
    """The shortest visit that any of its jobs starts with, both transfers included."""
    transfer_h: float
    h_per_km: float
    flight_cost: float
    # Its hire.
    is_ordered: bool
    renews: bool
    by_the_day: bool
    finishes_job: bool
    threshold: int
    jobs_each: int
    lead_h: float
    period_h: float
    cost_per_h: float
    mobilisation_cost: float
    from_h: float
    until_h: float
    # Its state.
    engaged: int
    present: int
    teams_out: int
    is_watched: bool
    asked: int
    # Its totals.
    trips: int
    out_h: float
    worked_h: float
    technician_h: float


class Vessel:
    """One boat, hired vessel or helicopter."""

    fleet: int
    state: int
    unit: int
    free_h: float
    """When it has done all that it has taken on, at `unit`."""
    since_h: float
    until_h: float
    """The end of its hire, or when it must leave for port."""
    people: int
    teams_out: int
    last_team: int
    begun: int
    has_changed: bool
    next_changed: int


class Team:
    """Technicians on one visit. A vessel's teams form a stack, since it fetches the last one first."""

    job: int
    unit: int
    vessel: int
    hired: int
    technicians: int
    finishes: bool
    transfer_h: float
    start_h: float
    end_h: float
    turn_h: float
    """When its vessel comes for it on the last round."""
    fetched_h: float
    earlier: int
    later: int


class Party:
    """The technicians in one place: ashore, then on each vessel, then in each team."""

    people: int
    able: int
    shift: int


class Hands:
    """Those of a party who have had the same number of jobs in this shift."""

    people: int


class Trip:
    """A sailing, a flight or a hire."""

    vessel: int
    start_h: float
    end_h: float
    cost: float


Row_co = TypeVar("Row_co", covariant=True)


class Rows(Protocol[Row_co]):
    """A table."""

    def __getitem__(self, row: int, /) -> Row_co: ...


class World(NamedTuple):
    """Every table."""

    farm: Farm
    pools: Pools
    tasks: Rows[Task]
    fleets: Rows[Fleet]
    parts: Rows[Part]
    months: Rows[Period]
    years: Rows[Period]
    routes: Rows[Route]
    queues: Rows[Queue]
    vessels: Rows[Vessel]
    units: Rows[Unit]
    lives: Rows[Life]
    diary: Rows[Entry]
    parties: Rows[Party]
    hands: Rows[Hands]
    far: Rows[Event]
    near: Rows[Event]
    jobs: Rows[Job]
    stops: Rows[Stop]
    teams: Rows[Team]
    trips: Rows[Trip]
    spells: Rows[Spell]
    calm: Rows[Calm]
    hours: Rows[Hour]


@functools.cache
def dtype_of(record: type) -> np.dtype[Any]:
    """The NumPy type of a record, a whole number of words long."""
    formats = {int: np.int64, float: np.float64, bool: np.bool_, np.uint64: np.uint64}
    fields = [(name, formats[kind]) for name, kind in record.__annotations__.items()]
    return np.dtype((np.record, np.dtype(sorted(fields, key=lambda field: field[1] is np.bool_), align=True)))
