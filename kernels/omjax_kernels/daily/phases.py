"""A vessel on request, by the chance of each phase and the jobs that are expected in it.

Mobilisation and charter periods have fixed lengths, so what enters one on each day is kept in a ring, and leaves
it that many days later. Work is counted in jobs of the mean length, and its amount at the start of a period is
taken as log-normal. A period ends with no job left if the weather of those very days allowed all that work, and no
failure came too late to be repaired.
"""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax import Array

from omjax_kernels.daily.farm import DAY_H, Charter, Day, Farm, Hire, Work
from omjax_kernels.daily.rings import recall, recall_between, record, ring
from omjax_kernels.distributions.normal import above
from omjax_kernels.maths.lanes import stored, total
from omjax_kernels.maths.numerics import between, greater, lesser

# The ages, as shares of a period, at which the jobs on hire are counted, and then its end. Most jobs are done early,
# so these are the nodes of Gauss's rule in the root of the age.
_ROOTS = 0.5 + np.sqrt(0.15) * np.array([-1, 0, 1])
_AGES, _WEIGHTS = np.append(_ROOTS**2, 1.0), np.append(_ROOTS * [5, 8, 5], 0.0)


class Flow(NamedTuple):
    """The chance of something, and that chance times the mean of what goes with it."""

    chance: Array
    work: Array
    work_squared: Array
    done: Array
    """The work that is already done on jobs that are not finished."""


class Phases(NamedTuple):
    """A vessel on request between two days."""

    absent: Array
    """The chance that it is not ordered, with 0, 1, 2 ... jobs waiting."""
    ordered: Flow
    """Its orders at this moment."""
    starting: Flow
    """The periods that start at this moment."""
    orders: Array
    periods: Array
    recalled: Array
    """What was read from `periods` yesterday, for each age. Today that is a day older, which saves a second read."""
    coming: Array
    coming_jobs: Array
    """The jobs that there were when those on their way were ordered."""
    present: Array
    capacity: Array
    """The jobs that one vessel could have done since the start."""
    unfinished: Array
    """The jobs that would be open now, if every failure had a vessel at once."""


class Request(NamedTuple):
    """What vessels on request mean for a day's work."""

    vessels: tuple[Phases, ...]
    hires: tuple[Hire, ...]
    aside: Work
    """The work of their queues, which holds crews as any other does."""


def absent(charter: Charter, none: Array) -> Phases:
    """A vessel that has never been ordered."""
    waiting = jnp.zeros((charter.most_threshold, len(none)), none.dtype).at[0].set(1.0)
    orders, periods = (ring(charter.most_days, jnp.stack([none] * fields)) for fields in (4, 5))
    nothing = Flow(none, none, none, none)
    return Phases(
        waiting,
        nothing,
        nothing,
        orders,
        periods,
        jnp.zeros((5, len(_AGES), len(none)), none.dtype),
        none,
        none,
        none,
        none,
        none,
    )


def request(farm: Farm, state: tuple[Phases, ...], day: Day, ready: Array, open_jobs: Array) -> Request:
    """Step every vessel on request, and share its jobs among its queues by their rates."""
    queues, zeros = farm.queues, jnp.zeros_like(open_jobs)
    aside, vessels, hires = Work(*[zeros] * len(Work._fields)), [], []
    for charter, vessel in zip(farm.charters, state, strict=True):
        mine = jnp.array([queue in charter.queues for queue in range(len(ready))])[:, None]
        rates = jnp.where(mine, queues.hazard_per_h * queues.units + 1e-8, 0.0)
        mix = rates / total(rates)
        work_h = total(mix * queues.work_h)
        variation = total(mix * queues.work_h**2) / work_h**2 - 1
        crews = total(mix * queues.crews)
        hours = sum(mix[queue] * day.window.hours[queue] for queue in charter.queues) * lesser(1.0, crews)
        arriving = jnp.asarray(sum(ready[queue] for queue in charter.queues))
        vessel, (present, arrivals), jobs, waiting, busy = _step(
            charter, vessel, day.number, arriving, hours / work_h, crews, variation
        )
        open_h = DAY_H * (open_jobs + mix * jobs) / 2
        load = mix * queues.work_h / work_h * busy
        absent_h = lesser(DAY_H * mix * waiting, open_h)
        worked_h = lesser(load * day.window.hours * day.window.stretch, open_h - absent_h)
        queued_h = between(open_h - absent_h - DAY_H * load, 0.0, open_h - absent_h - worked_h)
        work = Work(mix * jobs, open_h, worked_h, queued_h * (1 - day.window.stormy), absent_h, load, load)
        aside = Work(*(jnp.where(mine, new, old) for new, old in zip(work, aside, strict=True)))
        vessels.append(vessel)
        hires.append(Hire(present, present * total(mix * day.window.stormy), arrivals))
    working = day.window.hours > 0
    return Request(tuple(vessels), tuple(hires), aside._replace(load=aside.load * working))


def _step(
    charter: Charter, vessel: Phases, day: Array, arriving: Array, pace: Array, crews: Array, variation: Array
) -> tuple[Phases, tuple[Array, Array], Array, Array, Array]:
    """One day, in which a crew does `pace` jobs.

    It gives the chances that the vessel is there and that it arrives, the open jobs, those without a vessel, and
    the busy crews.
    """
    orders = record(vessel.orders, day, jnp.stack(vessel.ordered))
    arrived = Flow(*stored(recall_between(orders, day, charter.mobilisation_days)))
    coming = vessel.coming + vessel.ordered.chance - arrived.chance
    coming_jobs = vessel.coming_jobs + vessel.ordered.work + vessel.ordered.done - arrived.work - arrived.done
    arrived = _grown(arrived, arriving * charter.mobilisation_days, variation)
    starting = Flow(*(one + other for one, other in zip(vessel.starting, arrived, strict=True)))
    periods = record(vessel.periods, day, stored(jnp.stack([*starting, vessel.capacity])))
    present = vessel.present + starting.chance
    capacity = vessel.capacity + pace
    kept = jnp.exp(-pace)
    unfinished = vessel.unfinished * kept + arriving * (1 + kept) / 2

    ages = between(0.5 + charter.period_days * jnp.asarray(_AGES, arriving.dtype)[:, None], 1.0, charter.period_days)
    whole = jnp.floor(ages)
    recalled = stored(jnp.stack([recall(periods, day, age - 1) for age in whole], axis=1))
    *begun, capacity_then = stored((whole + 1 - ages) * recalled + (ages - whole) * vessel.recalled)
    cohorts = Flow(*begun)
    left = stored(_left(cohorts, capacity - capacity_then, arriving * ages, unfinished, crews, variation))
    weights = jnp.asarray(_WEIGHTS, arriving.dtype)[:, None] * (cohorts.chance + 1e-7)
    on_hire, busy = (
        present * total(weights * value) / total(weights) for value in (left.work + left.done, left.chance)
    )
    busy = lesser(busy + (on_hire - busy) * between(crews - 1, 0.0, 1.0), present * greater(crews, 1.0))

    ending = cohorts.chance[-1]
    again = Flow(*(ending * value[-1] for value in left))
    waiting, ordered = _wait(charter, vessel.absent, arriving, variation)
    without = total(waiting * jnp.arange(len(waiting), dtype=waiting.dtype)[:, None]) + ordered.work
    without += coming_jobs + coming * arriving * (charter.mobilisation_days + 1) / 2
    waiting = waiting.at[0].add(ending - again.chance)
    nothing = Flow(*[jnp.zeros_like(ending)] * len(Flow._fields))
    if not charter.renews:
        ordered, again = Flow(*(one + other for one, other in zip(ordered, again, strict=True))), nothing
    vessel = Phases(
        waiting, ordered, again, orders, periods, recalled, coming, coming_jobs, present - ending, capacity, unfinished
    )
    return vessel, (present, arrived.chance), stored(without + on_hire), without, stored(busy)


def _grown(flow: Flow, jobs: Array, variation: Array) -> Flow:
    """With a Poisson number of further jobs."""
    squared = flow.work_squared + 2 * flow.work * jobs + flow.chance * jobs * (jobs + 1 + variation)
    return flow._replace(work=flow.work + flow.chance * jobs, work_squared=squared)


def _wait(charter: Charter, absent: Array, arriving: Array, variation: Array) -> tuple[Array, Flow]:
    """Jobs gather while the vessel is absent, and the one that reaches the threshold orders it."""
    last = between(jnp.arange(len(absent), dtype=absent.dtype)[:, None] + 2 - charter.threshold, 0.0, 1.0)
    moving = absent * (last * -jnp.expm1(-arriving) + (1 - last) * lesser(arriving, 1.0))
    chance = total(moving * last)
    onward = jnp.concatenate([jnp.zeros_like(moving[:1]), (moving * (1 - last))[:-1]])
    squared = charter.threshold * (charter.threshold + variation)
    ordered = Flow(chance, chance * charter.threshold, chance * squared, jnp.zeros_like(chance))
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
    any_late = -jnp.expm1(-late)
    work = excess + late - any_late * spared
    squared = greater(excess_squared, 0.0) + 2 * excess * late + late * (late + 1 + variation)
    squared -= spared * (2 * late - any_late * 2 / 3)
    return Flow(over + (1 - over) * any_late, work, squared, over * done + any_late * spared)
