"""The time that a job takes when work is bound to shifts, to good days and to an open season."""

import jax
import jax.numpy as jnp
from jax import Array

from omjax_kernels.maths.numerics import Real, between, greater

DAY_H = 24.0
MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
YEAR_H = 8760.0


def whole_units(amount: Real, relaxed: bool) -> Array:
    """An amount rounded up, or with `relaxed` a line through the middle of those steps that starts at zero."""
    # The margin keeps an exact multiple whole when division is done by a reciprocal.
    return amount + between(amount, 0.0, 0.5) if relaxed else jnp.abs(jnp.ceil(amount - 1e-4))


def working_days(work_h: Real, productive_h: Real, relaxed: bool) -> Array:
    """The days on which a crew must go out for a job: at least one."""
    return greater(whole_units(work_h / productive_h, relaxed), 1.0)


@jax.jit
def departure_wait(shifts: Real, shift_h: Real) -> Array:
    """Mean hours from a random time until a shift starts. Shifts follow one another, so one a day gives 12 h."""
    later = shifts - 1
    return jnp.asarray((later * shift_h**2 + (DAY_H - later * shift_h) ** 2) / (2 * DAY_H))


@jax.jit
def bad_days(days: Real, p_good: Real) -> Array:
    """Mean number of bad days before so many good ones, when each is good by an independent chance.

    It is negative binomial, so the job takes ``days / p_good`` in all. The sums in eqs. 13 to 17 of Huang et al. lack
    that distribution's coefficient.
    """
    return jnp.asarray(days * (1 - p_good) / p_good)


@jax.jit
def closed_season_wait(closed_h: Real, open_days: Real) -> Array:
    """Mean hours that a job loses to a closed season, if it has `open_days` to get through before its last day.

    It is ready on a random morning. If that is a closed one, it waits for the rest of the season; and whenever it
    reaches the end of the open season, for all of it. The last term is for a job that starts at the opening and
    outlasts a whole open season. Only that term is approximate, as it takes the job's length at its mean.
    """
    closed, open_h = closed_h / YEAR_H, open_days * DAY_H
    outlasting = greater(open_h / (YEAR_H - closed_h) - 0.5, 0.0)
    return closed * ((closed_h + DAY_H) / 2 + open_h + closed_h * outlasting)


@jax.jit
def equivalent_closed_season(calm: Real, day_wait_h: Real) -> Array:
    """The closed season that, with independent days in the rest of the year, delays a job as a real series does.

    The series is calm for a share `calm` of its hours, and `day_wait_h` of storm pass between a random hour and the
    end of 24 calm ones. With a share f of the year closed, independent days would give
    ``(24 / calm + 12) (1 - calm) + f² (8760 / 2 - 24 / calm)``, to within 12 f.
    """
    excess_h = day_wait_h - (DAY_H / calm + DAY_H / 2) * (1 - calm)
    squared = excess_h / greater(YEAR_H / 2 - DAY_H / calm, YEAR_H / 4)
    closed = jnp.where(squared > 1e-12, jnp.sqrt(greater(squared, 1e-12)), 0.0)
    return YEAR_H * between(closed, 0.0, jnp.minimum(1 - calm, 0.99))


def off_shift_hours(stretch_h: Real, needed_h: Real, relaxed: bool) -> tuple[Array, Array]:
    """Mean hours before a job starts, and between its days, when work goes on for one stretch of each day.

    The job is ready at a random time and needs so many hours of that stretch. If it is ready within one, it meets
    ``needed_h / stretch_h`` nights on average. If not, it waits half a night and then takes whole days.
    """
    night_h = DAY_H - stretch_h
    nights = needed_h / DAY_H + night_h / DAY_H * (working_days(needed_h, stretch_h, relaxed) - 1)
    return jnp.asarray(night_h**2 / (2 * DAY_H)), night_h * nights
