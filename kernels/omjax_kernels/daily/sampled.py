"""The rules on whole, random counts: one history in each lane."""

from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
from jax import Array
from jax.scipy.special import gammaln, ndtri

from omjax_kernels.daily import rules, shelves
from omjax_kernels.daily.counting import Advance, Begun, Request
from omjax_kernels.daily.draws import binomial
from omjax_kernels.daily.farm import YEAR_DAYS, Charter, Day, Farm, Hire, Wear
from omjax_kernels.daily.rings import evenly_spread
from omjax_kernels.lanes import ratio, stored, total
from omjax_kernels.numerics import between, greater, lesser

_COHORTS = 6
# Hours of work are sums in single precision, and a job is not kept overnight for their rounding.
_SLACK_H = 2e-3


class Luck(NamedTuple):
    """A day's random numbers, for each queue."""

    failures: Array
    normal: Array
    rounding: Array
    position: Array
    parts: Any = None


class Cohorts(NamedTuple):
    """Jobs in progress, as (cohort, queue, lane). The jobs of a cohort have the same work left."""

    jobs: Array
    left_h: Array


class Vessel(NamedTuple):
    """A vessel on request. At most one of the two is above zero."""

    days_to_come: Array
    days_to_stay: Array


class Sampled(NamedTuple):
    """The `Counting` of the simulation. `keys` has the random key of each history."""

    keys: Array
    stock: shelves.Policy | None
    is_sampled: bool = True

    def start(self, farm: Farm) -> rules.State:
        """A new farm."""
        none = jnp.zeros((_COHORTS, len(farm.queues.work_h), len(self.keys)), jnp.float32)
        lives = [
            _lives(farm, wear, _numbers(self.keys, (0, 2 + i), (wear.most_units,))[0])
            for i, wear in enumerate(farm.wear)
        ]
        parts = self.stock and shelves.full(self.stock, len(self.keys))
        vessels = tuple(Vessel(none[0, 0], none[0, 0]) for _ in farm.charters)
        return rules.start(farm, len(self.keys), Cohorts(none, none), lives, parts, vessels)

    def year(self, farm: Farm, state: rules.State, year: Array, running: Array) -> tuple[rules.State, Luck]:
        """The random numbers of a year's days. They depend on nothing but the seed, the history and the year."""

        def draw(stream: int, rows: int) -> Luck:
            uniform, rounding, position = _numbers(self.keys, (year + 1, stream), (YEAR_DAYS, rows))
            return Luck(uniform, ndtri(uniform), rounding, position)

        parts = self.stock and draw(1, len(self.stock.level))
        return state, draw(0, len(farm.queues.work_h))._replace(parts=parts)

    def failures(self, farm: Farm, state: Any, units: Array, exposure_h: Array, luck: Luck) -> tuple[Any, Array]:
        chance = farm.queues.hazard_per_h * ratio(exposure_h, units)
        failures = binomial(units, chance, luck.failures, luck.normal, luck.position)
        aged = []
        for wear, left in zip(farm.wear, state, strict=True):
            own, *early = wear.queues
            number = jnp.arange(wear.most_units, dtype=left.dtype)[:, None]
            hazard_per_h = sum(farm.queues.hazard_per_h[queue] for queue in wear.queues)
            left = left - hazard_per_h * ratio(exposure_h[own], farm.queues.units[own])
            failed = (left <= 0) & (number < farm.queues.units[own])
            aged.append(left + failed * _lives(farm, wear, (luck.failures[own] + 0.618034 * number) % 1))
            count = failed.sum(axis=0, dtype=left.dtype)
            caught = jnp.floor(count * wear.caught_early + luck.position[own]) if early else 0.0
            failures = failures.at[own].set(count - caught)
            failures = failures.at[early[0]].set(caught) if early else failures
        return aged, failures

    def parts(self, state: Any, day: Day, running_h: Array, luck: Luck) -> tuple[Any, Array, Any]:
        if self.stock is None:
            return None, jnp.zeros_like(running_h), None
        trials = jnp.full_like(running_h, 10_000)
        chance = self.stock.hazard_per_h * running_h / trials
        taken = binomial(trials, chance, luck.parts.failures, luck.parts.normal, luck.parts.position)
        return shelves.step(self.stock, state, day.number, taken)

    def round(self, jobs: Array, luck: Luck) -> Array:
        return jnp.floor(jobs + luck.rounding)

    def late(self, fraction: Array, day: Array) -> Array:
        return (evenly_spread(day, fraction) < fraction).astype(fraction.dtype)

    def position(self, day: Array, luck: Luck) -> Array:
        # The same number may have rounded the count of failures, whose top digits are then not free.
        return luck.position * 61 % 1

    def in_progress(self, jobs: Cohorts, work_h: Array, window_h: Array) -> tuple[Array, Array]:
        return total(jobs.jobs), total(jobs.jobs * lesser(jobs.left_h, window_h))

    def advance(self, jobs: Cohorts, work_h: Array, window_h: Array, hours: Array) -> Advance:
        """Jobs that can be finished come first. Those of one kind share their hours evenly."""
        usable_h = lesser(jobs.left_h, window_h)
        can_finish = jobs.left_h <= window_h + _SLACK_H
        finishing_h, all_h = stored((total(jobs.jobs * usable_h * can_finish), total(jobs.jobs * usable_h)))
        first = ratio(hours + _SLACK_H, finishing_h)
        rest = ratio(hours - finishing_h, all_h - finishing_h)
        left_h = jobs.left_h - usable_h * between(jnp.where(can_finish, first, rest), 0.0, 1.0)
        done = can_finish & (first >= 1) & (window_h > 0)
        left = Cohorts(jnp.where(done, 0.0, jobs.jobs), jnp.where(done, 0.0, left_h))
        return Advance(left, total(jobs.jobs * done), jnp.where(first >= 1, finishing_h, 0.0))

    def begin(self, waiting: Array, work_h: Array, each_h: Array, hours: Array) -> Begun:
        """Short jobs are done one after another. Long ones are begun by as few crews as can use the hours."""
        whole = lesser(jnp.floor(ratio(hours + _SLACK_H, work_h)), waiting)
        finished = jnp.where((each_h >= work_h - _SLACK_H) & (hours > 0), whole, 0.0)
        spare_h = hours - finished * work_h
        unfinished = between(jnp.ceil(ratio(spare_h - _SLACK_H, each_h)), 0.0, waiting - finished)
        return Begun(finished, unfinished, unfinished * work_h - spare_h)

    def add(self, jobs: Cohorts, begun: Begun) -> Cohorts:
        """They take an empty cohort, or else join the one whose work is nearest to theirs. No job or hour is lost."""
        each_h = ratio(begun.left_h, begun.unfinished)
        distance = jnp.where(jobs.jobs > 0, jnp.abs(jobs.left_h - each_h), -1.0)
        least, place = distance[0], jnp.zeros_like(each_h)
        for cohort in range(1, _COHORTS):
            least, place = lesser(least, distance[cohort]), jnp.where(distance[cohort] < least, cohort, place)
        joining = jnp.where(
            jnp.arange(_COHORTS, dtype=least.dtype)[:, None, None] == stored(place), begun.unfinished, 0.0
        )
        count = jobs.jobs + joining
        return stored(Cohorts(count, jobs.left_h + (each_h - jobs.left_h) * ratio(joining, count)))

    def within(self, demand: Array, variance: Array, capacity: Array) -> Array:
        return lesser(demand, capacity)

    def request(self, farm: Farm, state: Any, day: Day, ready: Array, open_jobs: Array, luck: Luck) -> Request:
        present, vessels, hires = jnp.ones_like(open_jobs), [], []
        for charter, vessel in zip(farm.charters, state, strict=True):
            jobs = sum(open_jobs[queue] for queue in charter.queues)
            vessel, hire = _move(charter, vessel, jnp.asarray(jobs), evenly_spread(day.number, open_jobs))
            mine = jnp.array([queue in charter.queues for queue in range(len(open_jobs))])[:, None]
            present = jnp.where(mine, hire.present, present)
            vessels.append(vessel)
            hires.append(hire)
        return Request(tuple(vessels), tuple(hires), present, None)


def _move(charter: Charter, vessel: Vessel, jobs: Array, dither: Array) -> tuple[Vessel, Hire]:
    """A vessel on request between one day and the next."""
    to_come, to_stay = (greater(days - 1, 0.0) for days in vessel)
    unfinished = (vessel.days_to_stay == 1) & (jobs > 0)
    renewed = unfinished & charter.renews
    idle = (to_stay == 0) & (vessel.days_to_come == 0) & ~renewed & (charter.count > 0)
    ordered = idle & ((jobs >= charter.threshold) | unfinished)
    to_come = jnp.where(ordered, jnp.floor(charter.mobilisation_days + dither), to_come)
    arrives = (to_come == 0) & (ordered | (vessel.days_to_come == 1))
    to_stay = jnp.where(arrives | renewed, jnp.floor(charter.period_days + dither * 7 % 1), to_stay)
    return Vessel(to_come, to_stay), Hire((to_stay > 0).astype(jobs.dtype), arrives.astype(jobs.dtype))


def _lives(farm: Farm, wear: Wear, uniform: Array) -> Array:
    """Weibull lives with a mean of 1."""
    return jnp.exp(jnp.log(-jnp.log(between(uniform, 1e-7, 1 - 1e-7))) / wear.shape - gammaln(1 + 1 / wear.shape))


def _numbers(keys: Array, stream: tuple[Array | int, int], shape: tuple[int, ...]) -> tuple[Array, Array, Array]:
    """Three uniform numbers of this shape for each history: one of 23 bits, and two of 16."""

    def bits(key: Array) -> Array:
        return jax.random.bits(jax.random.fold_in(jax.random.fold_in(key, stream[0]), stream[1]), (2, *shape), "uint32")

    first, second = jax.vmap(bits, out_axes=-1)(keys)
    parts = (first >> 9, 23), (second >> 16, 16), (second & 0xFFFF, 16)
    one, two, three = ((part.astype(jnp.float32) + 0.5) / 2**width for part, width in parts)
    return one, two, three
