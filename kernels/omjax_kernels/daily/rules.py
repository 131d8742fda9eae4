"""One day in a farm's life, after the time-step simulation of Besnard (2013, section 5.3)."""

from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array

from omjax_kernels.daily import phases
from omjax_kernels.daily.farm import DAY_H, Day, Farm, Hire, Shortage, Work
from omjax_kernels.daily.progress import Pool
from omjax_kernels.daily.renewal import failures_by, renewal_function
from omjax_kernels.daily.rings import recall, record, ring
from omjax_kernels.daily.serving import Backlog, serve
from omjax_kernels.maths.lanes import ratio, running_total, stored, total
from omjax_kernels.maths.numerics import between, greater, lesser

CAUSES = "storm", "repair", "crew", "lifting", "preparation"


class State(NamedTuple):
    """The farm at the start of a day."""

    backlog: Backlog
    open_jobs: Array
    preparing: Array
    """The failures whose jobs are not ready yet."""
    recent: Array
    """The failures of the last days, from which those come."""
    unexposed_h: Array
    """Hours of running that have not been open to failure yet."""
    owed: Array
    """Failures that were due, and found no unit running."""
    lives: list[tuple[Array, Array]]
    """For each class that wears, its renewal function and its age."""
    charters: phases.Phases | None


class Tally(NamedTuple):
    """What a day adds to the results. The hours are those of stopped turbines, for each queue."""

    jobs: Array
    """Failures, or services that fell due."""
    lapsed: Array
    """Services that were not begun when they fell due again."""
    stopped_h: Array
    causes_h: Any
    """Of those that the turbines' own failures stop, the sum for each of `CAUSES`."""
    load: Array
    backup_load: Array | None
    visits: Array
    backup_visits: Array | None
    window_h: Array
    busy_days: Array
    """Days on which a service had jobs left, and was in season."""
    stormy_days: Array
    """The part of those that the weather took."""
    spares_h: Array
    hires: tuple[Hire, ...]
    """Of the vessels that are ordered, and then of those that are booked, if there are any."""


class Output(NamedTuple):
    """The shares of a day's turbine-hours in which turbines could run, and of the energy that they could make."""

    available: Array
    producing: Array


def start(farm: Farm, lanes: int) -> State:
    """A new farm."""
    none = jnp.zeros((len(farm.queues.work_h), lanes), farm.turbines.dtype)
    recent = ring(farm.most_delay_days, none) if farm.most_delay_days else none[:0]
    lives = [(renewal_function(wear.shape), none[0]) for wear in farm.wear]
    charters = phases.absent(farm.charters, none[0]) if farm.charters else None
    sent = none[farm.first_sent :]
    return State(Backlog(sent, sent, Pool(sent, sent, sent)), none, none, recent, none, none, lives, charters)


def step(farm: Farm, state: State, day: Day, shortage: Shortage) -> tuple[State, Tally, Output]:
    """Failures come, services fall due, vessels arrive or leave, and crews work."""
    queues = farm.queues
    stops = (queues.loss >= 1) & ~queues.is_service
    lives, failures, owed, exposure_h = _fail(farm, state, stops)
    recent, ready = _get_ready(farm, state.recent, day.number, failures)
    first = farm.first_sent
    due, lapsed = _fall_due(farm, day.number, state.open_jobs - jnp.pad(state.backlog.begun.jobs, ((first, 0), (0, 0))))
    state = state._replace(backlog=state.backlog._replace(waiting=state.backlog.waiting + (due - lapsed)[first:]))
    backlog, work, vessels, hires = _work(farm, state, day, ready, stops)

    preparing = state.preparing + failures - ready
    preparation_h = DAY_H * (state.preparing + preparing) / 2
    stopped_h, spares_h, output = _losses(farm, stops, work, preparation_h, shortage)
    stopped_h = stored(stopped_h)
    running_h = jnp.where(
        queues.is_grid,
        greater(DAY_H * queues.units - stops * (work.open_h + preparation_h), 0.0),
        DAY_H * farm.turbines * output.available,
    )
    most_h = 2 * DAY_H * queues.units
    unexposed_h = between(state.unexposed_h + running_h - exposure_h, -most_h, most_h)

    # The stages of a job share its stopped hours. One that lets its turbines run has only the work.
    scale = jnp.where(stops, ratio(stopped_h, work.open_h + preparation_h), 0.0)
    storm_h = day.window.stormy * greater(work.open_h - work.work_h - work.absent_h, 0.0)
    stages_h = storm_h, work.work_h, work.crew_h, work.absent_h, preparation_h
    causes_h = [scale * hours for hours in stages_h]
    causes_h[CAUSES.index("repair")] = jnp.where(stops, scale * work.work_h, stopped_h)
    is_own = ~(queues.is_service | queues.is_grid)
    busy_days = jnp.where(day.window.hours + day.window.stormy > 0, lesser(work.open_h / DAY_H, 1.0), 0.0)
    tally = Tally(
        jobs=failures + due,
        lapsed=lapsed,
        stopped_h=stopped_h,
        causes_h=[total(is_own * hours) for hours in causes_h],
        load=work.load * (1 - day.window.stormy),
        backup_load=work.load * (1 - day.window.stormy) * day.window.backup if farm.has_backups else None,
        visits=work.visits,
        backup_visits=work.visits * day.window.backup if farm.has_backups else None,
        window_h=day.window.hours,
        busy_days=busy_days,
        stormy_days=busy_days * day.window.stormy,
        spares_h=spares_h,
        hires=hires,
    )
    state = State(backlog, work.open_jobs, preparing, recent, unexposed_h, owed, lives, vessels)
    return state, tally, output


def _work(
    farm: Farm, state: State, day: Day, ready: Array, stops: Array
) -> tuple[Backlog, Work, phases.Phases | None, tuple[Hire, ...]]:
    """The queues that call a vessel come first, and hold teams that the others then lack."""
    first, backlog = farm.first_sent, state.backlog
    works, vessels, hires = [], state.charters, [day.booked] if day.booked else []
    if vessels:
        vessels, ordered, work = phases.request(farm, vessels, day, ready[:first], state.open_jobs[:first])
        works, hires = [work], [ordered, *hires]
    if day.shifts:
        damping = DAY_H * stops[first:] * total(stops * farm.queues.hazard_per_h)
        backlog, work = serve(farm, day.shifts, backlog, ready[first:], works[0].load if works else ready[:0], damping)
        works.append(work)
    lanes = ready.shape[-1]
    work = jax.tree.map(lambda *parts: jnp.concatenate([jnp.broadcast_to(p, (len(p), lanes)) for p in parts]), *works)
    if day.away is not None:
        absent_h = day.away * (work.open_h - work.work_h)
        work = work._replace(absent_h=work.absent_h + absent_h, crew_h=work.crew_h * (1 - day.away))
    busy = stored({name: getattr(work, name) for name in ("open_h", "work_h", "crew_h", "load")})
    return backlog, work._replace(**busy), vessels, tuple(hires)


def _fail(farm: Farm, state: State, stops: Array) -> tuple[list[tuple[Array, Array]], Array, Array, Array]:
    """The day's failures, of units that run at its start.

    Those run for more or less than 24 h, which is known only afterwards. The difference is made up the next day,
    so that in the long run failures are exactly the hazard times the hours of running.
    """
    queues = farm.queues
    down = jnp.where(stops, state.open_jobs + state.preparing, 0.0)
    stops_turbine = stops & ~queues.is_grid
    running = greater(queues.units - jnp.where(queues.is_grid, down, total(down * stops_turbine)), 0.0)
    exposure_h = stored(between(DAY_H * running + state.unexposed_h, 0.0, 4 * DAY_H * running))
    lives, drawn = _expected_failures(farm, state, exposure_h)
    drawn = stored(drawn + state.owed)
    ahead = jnp.where(stops_turbine, running_total(drawn * stops_turbine) - drawn, 0.0)
    failures = stored(jnp.where(stops, between(running - ahead, 0.0, drawn), drawn))
    return lives, failures, lesser(drawn - failures, queues.units), exposure_h


def _expected_failures(farm: Farm, state: State, exposure_h: Array) -> tuple[list[tuple[Array, Array]], Array]:
    """In so many hours of running. Parts that wear all age at the pace of the farm's mean."""
    failures, aged = farm.queues.hazard_per_h * exposure_h, []
    for wear, (excess, age) in zip(farm.wear, state.lives, strict=True):
        units = farm.queues.units[wear.queues[0]]
        older = age + ratio(jnp.asarray(sum(failures[queue] for queue in wear.queues)), units)
        count = units * greater(failures_by(excess, older) - failures_by(excess, age), 0.0)
        for queue, share in zip(wear.queues, (1 - wear.caught_early, wear.caught_early), strict=False):
            failures = failures.at[queue].set(share * count)
        aged.append((excess, older))
    return aged, failures


def _get_ready(farm: Farm, recent: Array, day: Array, failures: Array) -> tuple[Array, Array]:
    """The jobs whose delay ends today. A failure comes at any hour, so part of a day is the chance of a whole one."""
    if not farm.most_delay_days:
        return recent, failures
    recent = record(recent, day, failures)
    return recent, recall(recent, day, farm.queues.delay_days)


def _fall_due(farm: Farm, day: Array, waiting: Array) -> tuple[Array, Array]:
    """The services that fall due today, and those that lapse for it. The last round is cut to the life that is left."""
    queues, today = farm.queues, day.astype(waiting.dtype) - farm.queues.first_due_days
    rounds = [greater(jnp.ceil((today + days) / queues.interval_days - 1e-4), 0.0) for days in (0, 1)]
    in_life = between(
        (farm.life_days - queues.first_due_days) / queues.interval_days - rounds[0], 0.0, rounds[1] - rounds[0]
    )
    due = jnp.where(queues.is_service, queues.units * in_life, 0.0)
    return due, jnp.where(due > 0, greater(waiting + due - queues.units, 0.0), 0.0)


def _losses(
    farm: Farm, stops: Array, work: Work, preparation_h: Array, shortage: Shortage
) -> tuple[Array, Array, Output]:
    """The turbine-hours that each queue and the want of parts stop, and what is left of the day.

    A turbine fails only while it runs, so those stops never overlap. Any other falls on turbines at random.
    """
    queues, all_h, spares_h = farm.queues, DAY_H * farm.turbines, DAY_H * shortage.turbines
    affected_h = queues.size * (work.open_h + preparation_h)
    stopped_h = jnp.where(stops, affected_h, queues.size * jnp.where(queues.stays_stopped, work.begun_h, work.work_h))
    is_own = stops & ~queues.is_grid
    own_h, other_h = stored((total(stopped_h * is_own), total(stopped_h * ~is_own) + spares_h))
    own_scale = all_h / greater(own_h, all_h)
    spared_h = greater(all_h - own_h, 0.0)
    other_scale = spared_h / greater(other_h, all_h)
    available = stored(greater(spared_h - other_h * other_scale, 0.0) / all_h)
    weakened = jnp.where(stops, 0.0, queues.loss * lesser((affected_h - stopped_h) / all_h, 1.0))
    producing = available * greater(1 - total(weakened), 0.0)
    producing = stored(producing if shortage.derated is None else producing / (1 + shortage.derated))
    return stopped_h * jnp.where(is_own, own_scale, other_scale), spares_h * other_scale, Output(available, producing)
