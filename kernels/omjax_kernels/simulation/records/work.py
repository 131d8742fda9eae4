"""Turbines, and the work that they need."""

import numpy as np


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
    meter: int
    busy_h: float
    """When the last team is off it."""
    leaves_h: float
    """When its disconnection begins, once a tug has been sent."""
    tow: int
    parked: int
    """The first of the jobs that wait for its return, which are linked as siblings."""


class Served:
    """A unit on the list of a service."""

    unit: int


class Life:
    """One class of failure on one unit. If it is renewed by plan, the next row is that plan."""

    task: int
    due_h: float
    key: np.uint64
    stream: np.uint64
    stretch: float
    """One over the failure factor of its turbine's type."""
    job: int
    """Of a plan, the renewal that is open."""


class Task:
    """One kind of job: a class of failure, its early repairs or renewals, a service, or the wait for a part."""

    fleet: int
    backup: int
    carrier: int
    """The boats that bring crews to a hired vessel."""
    route: int
    is_shared: bool
    """Other fleets help its own."""
    needs_backup: bool
    can_be_done: bool
    lacks_crew: bool
    fresh_queue: int
    begun_queue: int
    team: int
    work_h: float
    call_h: float
    delay_h: float
    ready_h: float
    """The longer of that and the wait for a vessel that has to be ordered."""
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
    deviation: float
    """Of a normal life, over its mean."""
    wears: bool
    """It cannot fail again until it is repaired."""
    first_factor: int
    rescaled: float
    """What is left of its lives, over what was left before this month began."""
    has_plan: bool
    is_planned: bool
    tolerance_h: float
    grace_h: float
    broken_task: int
    """What an early repair becomes after that."""
    detection: float
    early_task: int
    part: int
    first_need: int
    needs: int
    # Work in port.
    in_port: bool
    second: int
    third: int
    way: int
    """The route on which its vessels sail alone. They work and tow on `route`."""
    alone_h: float
    tow_h: float
    mounting_h: float
    """Each time, of which `unbroken_h` lie in the spell of the tow."""
    unbroken_h: float
    keep_h: float
    """The longest stay at the quay through which its vessels are kept on hire."""
    lead_h: float
    labour: float
    # A service.
    is_service: bool
    first_unit: int
    """In `served`."""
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
    part: int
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
    breaks_h: float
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
    level: int
    first_slot: int
    batch: int
    """For a part with a reorder point, the number in each order, and else 0."""
    interval_h: float
    """It is 0 for such a part, and for one that is repaired and comes back."""
    lead_h: float
    emergency_h: float
    holding_per_h: float
    order_cost: float
    emergency_cost: float
    # Its state.
    on_hand: int
    owed: int
    """Those on their way that jobs have claimed."""
    taken: int
    """Since the last order."""
    # Its totals.
    held_h: float
    orders: int
    wanted: int
    missed: int
    waited_h: float
    emergencies: int


class Replacement:
    """The part that makes up for one of a shelf's last demands."""

    at_h: float


class Need:
    """A part that some failures of a class need."""

    part: int
    below: float
    """The share of them that need it or a part before it."""
