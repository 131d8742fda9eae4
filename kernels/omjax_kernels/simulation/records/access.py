"""How work is reached: weather, vessels and technicians."""


class Calm:
    """An hour of the weather series on one route."""

    is_calm: bool
    can_sail: bool


class Route:
    """A way of getting to the turbines. Each fleet has the one of its own row; further ones only explain waits."""

    round_the_clock: bool
    voyage_h: float
    shortest_h: float
    sail_h: float
    """Where a boat can sail in weather in which it cannot work, the voyage that may lie outside the calm hours."""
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
    is_ship: bool
    """It lives in the farm with its technicians."""
    next_helper: int
    """The next of the fleets that share one fleet's jobs."""
    way: int
    """For a vessel that stays at the farm, the route on which it can move, if the weather limits that."""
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
    waiting_per_h: float
    """What an hour of waiting for weather costs beyond that, which is seldom above zero."""
    voyage_per_h: float
    """The same for an hour at sea, for a tug whose rate is otherwise that of waiting."""
    route: int
    """The one whose weather it waits for."""
    mobilisation_cost: float
    from_h: float
    until_h: float
    # Its state.
    engaged: int
    present: int
    teams_out: int
    is_watched: bool
    asked: int
    is_stationed: bool
    tows: int
    """Those that need one now."""
    fetching: int
    """Those that have a berth and are not yet at the quay."""
    awaited: int
    """Those at the quay for which one is kept."""
    # Its totals.
    trips: int
    out_h: float
    waiting_h: float
    worked_h: float
    technician_h: float
    voyage_h: float
    """At sea for work in port, of which some are under way alone and some with a tow."""
    alone_h: float
    towing_h: float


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
    leaves_h: float
    """When it, or its mother, next leaves for a crew change. That is in the past while it is away."""
    home: int
    """The party from which its teams come."""
    complement: int
    """The technicians who live on a ship in its years and its season. So many are `signed_on`."""
    signed_on: int
    voyage_cost: float
    is_called_in: bool
    is_out: bool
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


class Tow:
    """A turbine's stay in port, from the booking of its berth until its tugs are home again."""

    job: int
    others: int
    """The first of the turbine's further jobs in port, which are linked as siblings."""
    task: int
    """That of its job when the berth was booked, which says what vessels it takes."""
    unit: int
    vessel: int
    second: int
    third: int
    later: int
    step: int
    needs_tugs: bool
    is_awaited: bool
    not_before_h: float
    booked_h: float
    sails_h: float
    stops_h: float
    leaves_h: float
    quay_h: float
    repaired_h: float
    returns_h: float
    runs_h: float
    home_h: float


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
