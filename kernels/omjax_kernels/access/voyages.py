"""The time that a marine operation takes, apart from its wait (Lopez-Mendia et al. 2017, section 3.2.2)."""

from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax_kernels.access.days import DAY_H, whole_units, working_days
from omjax_kernels.maths.numerics import Real, greater, lesser

LEAST_WORK = 0.25
"""A trip gives at least this share of a shift to the work. Where the voyage leaves less, the shift is stretched."""


class Shifts(NamedTuple):
    """The working day."""

    length_h: Real
    per_day: Real


class Stay(NamedTuple):
    """The trips that some work at sea takes."""

    trips: Array
    hours: Array
    """Those of the trips and of the work."""
    nights_h: Array
    """Between the trips."""
    day_h: Array
    """The length of a full trip."""


def stay_at_sea(work_h: Array, round_trip_h: Array, unbroken: Array, shifts: Shifts, relaxed: bool) -> Stay:
    """Each shift is a trip from the port, unless the work is unbroken, as a tow is or a crew that lives aboard."""
    per_trip_h = greater(shifts.length_h - round_trip_h, LEAST_WORK * shifts.length_h)
    trips = jnp.where(unbroken, 1.0, working_days(work_h, per_trip_h, relaxed))
    day_h = round_trip_h + per_trip_h
    nights_h = _nights(trips, shifts, relaxed) * greater(DAY_H - shifts.per_day * day_h, 0.0)
    return Stay(trips, trips * round_trip_h + work_h, nights_h, day_h)


def nights_ashore_h(work_h: Array, shifts: Shifts, relaxed: bool) -> Array:
    """The hours between the days of some work in port."""
    turns = working_days(work_h, shifts.length_h, relaxed)
    return _nights(turns, shifts, relaxed) * greater(DAY_H - shifts.per_day * shifts.length_h, 0.0)


def _nights(turns: Array, shifts: Shifts, relaxed: bool) -> Array:
    return (turns - 1) / shifts.per_day if relaxed else whole_units(turns / shifts.per_day, False) - 1


def window_h(alone: Stay, group: Stay) -> Array:
    """The window for a group, which can break off between two of its operations: a day's, or that of one alone."""
    return greater(alone.hours, lesser(group.hours, group.day_h))


def paid_h(hire_h: Array, period_h: Array, relaxed: bool) -> Array:
    """A hire in whole periods, or as it is where the period is zero."""
    return jnp.where(period_h > 0, period_h * working_days(hire_h, greater(period_h, 1e-3), relaxed), hire_h)
