"""A vessel on request, by the chance of each phase and the jobs that are expected in it.

Mobilisation and charter periods have fixed lengths, so what enters one on each day is kept in a ring, and leaves
it that many days later. Work is counted in jobs of the mean length, and its amount at the start of a period is
taken as log-normal. A period ends with no job left if the weather of those very days allowed all that work, and no
failure came too late to be repaired.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jax import Array, lax

from omjax_kernels.daily.farm import DAY_H, Charter, Day, Farm, Hire, Work
from omjax_kernels.daily.first_round import fits
from omjax_kernels.daily.rings import recall, record, ring, side_by_side
from omjax_kernels.distributions.normal import above
from omjax_kernels.maths.lanes import column, stored, total
from omjax_kernels.maths.numerics import between, greater, lesser

# The ages, as shares of a period, at which the jobs on hire are counted. Most jobs are done early,
# so these are the nodes of Gauss's rule in the root of the age.
_ROOTS = 0.5 + np.sqrt(0.15) * np.array([-1, 0, 1])
_AGES, _WEIGHTS = _ROOTS**2, _ROOTS * [5, 8, 5]
_RELEASED = 0.5
"""The most jobs that were held back and join in one day. The phases take a day's jobs to be few."""


class Flow(NamedTuple):
    """The chance of something, and that chance times the mean of what goes with it."""

    chance: Array
    work: Array
    work_squared: Array
    done: Array
    """The work that is already done on jobs that are not finished."""


class Phases(NamedTuple):
    """The vessels on request between two days. Arrays end in (vessel, lane)."""

    absent: Array
    """The chance that it is not ordered, with 0, 1, 2 ... jobs waiting."""
    ordered: Array
    """The flow of its orders at this moment."""
    starting: Array
    """That of the periods which start at this moment."""
    orders: tuple[Array, ...]
    periods: tuple[Array, ...]
    by_age: Array
    """For each age of a period, its weight, and that times the jobs and the chance of any, when last counted."""
    coming: Array
    coming_jobs: Array
    """The jobs that there were when those on their way were ordered."""
    present: Array
    capacity: Array
    """The jobs that one vessel could have done since the start."""
    unfinished: Array
    """The jobs that would be open now, if every failure had a vessel at once."""
    staying: Array
    """The chance that its time is up, and that it is finishing a job."""
    held: Array
    """The jobs that came outside its years."""


class _Load(NamedTuple):
    """What a day brings each vessel."""

    arriving: Array
    pace: Array
    """The jobs that one crew can do."""
    crews: Array
    variation: Array
    """The squared coefficient of variation of the jobs' lengths."""


class _Outcome(NamedTuple):
    """What it comes to."""

    present: Array
    arrivals: Array
    jobs: Array
    without: Array
    """The jobs that have no vessel."""
    busy: Array
    """The crews at work."""


def absent(charters: tuple[Charter, ...], none: Array) -> Phases:
    """Vessels that have never been ordered."""
    each = jnp.zeros((len(charters), len(none)), none.dtype)
    waiting = jnp.zeros((charters[0].most_threshold, *each.shape), none.dtype).at[0].set(1.0)
    orders, periods = (tuple(ring(one.most_days, jnp.stack([none] * rows)) for one in charters) for rows in (4, 5))
    flow, by_age = (jnp.zeros((*shape, *each.shape), none.dtype) for shape in ((4,), (len(_AGES), 3)))
    return Phases(waiting, flow, flow, orders, periods, by_age, *[each] * 7)


def request(farm: Farm, state: Phases, day: Day, ready: Array, open_jobs: Array) -> tuple[Phases, Hire, Work]:
    """Step the vessels that are ordered, and share their jobs among their queues by rate. Those queues are first."""
    queues, window = jax.tree.map(lambda values: values[: len(ready)], (farm.queues, day.window))
    mine = np.array([[queue in one.queues for one in farm.charters] for queue in range(len(ready))], ready.dtype)
    is_shared = len(ready) > len(farm.charters)

    def by_vessel(values: Array) -> Array:
        return total(mine[..., None] * values[:, None]) if is_shared else values

    def by_queue(values: Array) -> Array:
        return total(mine.T[..., None] * values[:, None]) if is_shared else values

    rates = queues.hazard_per_h * queues.units + 1e-8
    mix = rates / by_queue(by_vessel(rates)) if is_shared else jnp.ones_like(queues.work_h[:, :1])
    work_h, crews = by_vessel(mix * queues.work_h), by_vessel(mix * queues.crews)
    usable_h = window.hours * fits(window.hours, queues.least_h, farm.blur_h)
    pace = by_vessel(mix * usable_h) * lesser(1.0, crews) / work_h
    variation = by_vessel(mix * queues.work_h**2) / work_h**2 - 1
    state, found = _step(farm.charters, state, day.number, _Load(stored(by_vessel(ready)), pace, crews, variation))

    jobs, load = mix * by_queue(found.jobs), mix * queues.work_h / by_queue(work_h) * by_queue(found.busy)
    open_h = DAY_H / 2 * (open_jobs + jobs)
    absent_h = lesser(DAY_H * mix * by_queue(found.without), open_h)
    worked_h = lesser(load * usable_h * (1 / farm.efficiency), open_h - absent_h)
    queued_h = between(open_h - absent_h - DAY_H * load, 0.0, open_h - absent_h - worked_h) * (1 - window.stormy)
    begun_h = between(DAY_H * load, worked_h, open_h)
    work = Work(jobs, open_h, worked_h, queued_h, absent_h, begun_h, load * (usable_h > 0), load)
    return state, Hire(found.present, found.present * by_vessel(mix * window.stormy), found.arrivals), work


def _step(charters: tuple[Charter, ...], vessel: Phases, day: Array, load: _Load) -> tuple[Phases, _Outcome]:
    """One day of all the vessels."""
    dtype, variation = vessel.present.dtype, load.variation
    lead_days = column([one.mobilisation_days for one in charters], dtype)
    held, arriving = _let_through(charters, vessel.held, day, load.arriving)
    orders = tuple(record(past, day, vessel.ordered[:, i]) for i, past in enumerate(vessel.orders))
    found = [recall(past, day, one.mobilisation_days) for past, one in zip(orders, charters, strict=True)]
    ordered, arrived = Flow(*vessel.ordered), Flow(*jnp.swapaxes(side_by_side(found), 0, 1))
    coming = vessel.coming + ordered.chance - arrived.chance
    coming_jobs = vessel.coming_jobs + ordered.work + ordered.done - arrived.work - arrived.done
    grown = _grown(arrived, arriving * lead_days, variation)
    starting = jnp.stack([*(one + other for one, other in zip(vessel.starting, grown, strict=True)), vessel.capacity])
    present, capacity, kept = vessel.present + starting[0], vessel.capacity + load.pace, jnp.exp(-load.pace)
    unfinished = stored(vessel.unfinished * kept + arriving * (1 + kept) / 2)

    # The periods that end today, and those of one of the other ages, in turn.
    turn = day % len(_AGES)
    shares = jnp.where(np.array([[False], [True]]), 1.0, jnp.asarray(_AGES, dtype)[turn])
    ages = [between(0.5 + one.period_days * shares, 1.0, one.period_days) for one in charters]
    periods = tuple(record(past, day, starting[:, i]) for i, past in enumerate(vessel.periods))
    then = side_by_side([recall(past, day, age[:, None] - 1) for past, age in zip(periods, ages, strict=True)])
    *begun, capacity_then = jnp.swapaxes(then, 0, 2)
    cohorts, arrivals = Flow(*begun), arriving * stored(jnp.swapaxes(side_by_side(ages), 0, 1))
    left = stored(_left(cohorts, capacity - capacity_then, arrivals, unfinished, load.crews, variation))
    weight = jnp.asarray(_WEIGHTS, dtype)[turn] * (cohorts.chance[0] + 1e-7)
    counted = jnp.stack([weight, weight * (left.work[0] + left.done[0]), weight * left.chance[0]])
    by_age = lax.dynamic_update_index_in_dim(vessel.by_age, counted, turn, 0)
    weights, on_hire, busy = (total(by_age[:, field]) for field in range(3))
    on_hire, busy = present * on_hire / weights, present * busy / weights
    busy = lesser(busy + (on_hire - busy) * between(load.crews - 1, 0.0, 1.0), present * greater(load.crews, 1.0))

    ending = cohorts.chance[1]
    again, staying, overtime = _finishing(charters, Flow(*(ending * value[1] for value in left)), vessel.staying, load)
    waiting, ordered = _wait(column([one.threshold for one in charters], dtype), vessel.absent, arriving, variation)
    without = total([count * chance for count, chance in enumerate(waiting)]) + ordered.work + held
    without = stored(without + coming_jobs + coming * arriving * (lead_days + 1) / 2)
    waiting += (np.arange(len(waiting)) == 0)[:, None, None] * (ending - again.chance)
    renews, goes_on = np.array([[one.renews] for one in charters], dtype), jnp.stack(again)
    flows = jnp.stack(ordered) + (1 - renews) * goes_on, renews * goes_on
    counts = coming, coming_jobs, present - ending, capacity, unfinished, staying, held
    jobs, busy = stored((without + on_hire + overtime, busy + overtime))
    outcome = _Outcome(present + overtime, arrived.chance, jobs, without, busy)
    return Phases(waiting, *flows, orders, periods, by_age, *counts), outcome


def _any_of(mean: Array) -> Array:
    """The chance that a Poisson count is not zero. `expm1` is not vectorised, and costs ten times as much."""
    return jnp.where(mean < 0.03, mean * (1 - mean * (1 / 2 - mean * (1 / 6 - mean / 24))), 1 - jnp.exp(-mean))


def _finishing(charters: tuple[Charter, ...], left: Flow, staying: Array, load: _Load) -> tuple[Flow, Array, Array]:
    """A vessel may stay for the job that it has begun, of which half is left on average.

    It gives the work that is still left, and the chances that the vessel stays tomorrow and is there today.
    """
    if not any(one.finishes_job for one in charters):
        return left, staying, staying
    stays = np.array([[one.finishes_job] for one in charters])
    begun = stays * lesser(left.chance, left.work + left.done)
    rest = left.work + left.done - begun
    each, done = rest / (left.chance + 1e-6), 1 - jnp.exp(-2 * load.pace)
    fewer = Flow(left.chance * _any_of(each), rest, rest * (each + 1 + load.variation), 0 * rest)
    left = Flow(*(jnp.where(stays, one, other) for one, other in zip(fewer, left, strict=True)))
    return left, staying * (1 - done) + begun, staying * (1 - done / 2)


def _let_through(charters: tuple[Charter, ...], held: Array, day: Array, arriving: Array) -> tuple[Array, Array]:
    """Jobs are held back outside a vessel's years. When those begin they join the others, a few at a time."""
    if not any(one.ordered_between for one in charters):
        return held, arriving
    spans = (one.ordered_between or (0.0, day + 1) for one in charters)
    first, last = (column(days, held.dtype) for days in zip(*spans, strict=True))
    passing = between(day + 1 - first, 0.0, 1.0) * between(last - day, 0.0, 1.0) * (arriving + lesser(held, _RELEASED))
    return held + arriving - passing, passing


def _grown(flow: Flow, jobs: Array, variation: Array) -> Flow:
    """With a Poisson number of further jobs."""
    squared = flow.work_squared + 2 * flow.work * jobs + flow.chance * jobs * (jobs + 1 + variation)
    return flow._replace(work=flow.work + flow.chance * jobs, work_squared=squared)


def _wait(threshold: Array, absent: Array, arriving: Array, variation: Array) -> tuple[Array, Flow]:
    """Jobs gather while the vessel is absent, and the one that reaches the threshold orders it."""
    last = between(np.arange(2, len(absent) + 2, dtype=absent.dtype)[:, None, None] - threshold, 0.0, 1.0)
    moving = stored(absent * (last * _any_of(arriving) + (1 - last) * lesser(arriving, 1.0)))
    chance = total(moving * last)
    onward = jnp.concatenate([jnp.zeros_like(moving[:1]), (moving * (1 - last))[:-1]])
    ordered = Flow(chance, chance * threshold, chance * threshold * (threshold + variation), jnp.zeros_like(chance))
    return absent - moving + onward, _grown(ordered, arriving / 2, variation)


def _left(cohort: Flow, capacity: Array, arrivals: Array, unfinished: Array, crews: Array, variation: Array) -> Flow:
    """The work that is left, for a period in which one crew could do `capacity` jobs so far, given that it began."""
    late = lesser(unfinished * (1 + unfinished / (2 * greater(crews, 1.0) ** 2)), arrivals)
    early, chance = greater(arrivals - late, 0.0), cohort.chance + 1e-9
    first = cohort.work / chance
    mean = greater(first + early, 1e-3)
    variance = greater(cohort.work_squared / chance - first**2, 0.0) + early * (1 + variation)
    done = cohort.done / chance
    done += (0.5 - done) * lesser(2 * capacity, 1.0)
    capacity = greater(capacity, 1e-6) * between(mean + done - 0.5, 1.0, greater(crews, 1.0))

    growth = 1 + variance / mean**2 + 1e-3
    deviation = jnp.sqrt(jnp.log(growth))
    z = stored(jnp.log(capacity / mean) / deviation + deviation / 2)
    over, over_mean, over_square = (stored(above(z - power * deviation)[0]) for power in range(3))
    excess = greater(mean * over_mean - capacity * over, 0.0)
    excess_squared = mean**2 * growth * over_square - 2 * capacity * mean * over_mean + capacity**2 * over
    # A late failure gets some work if there was time to spare.
    spared = lesser(capacity - mean + excess, 0.5 * (1 - over))
    any_late = _any_of(late)
    work = excess + late - any_late * spared
    squared = greater(excess_squared, 0.0) + 2 * excess * late + late * (late + 1 + variation)
    squared -= spared * (2 * late - any_late * 2 / 3)
    return Flow(over + (1 - over) * any_late, work, squared, over * done + any_late * spared)
