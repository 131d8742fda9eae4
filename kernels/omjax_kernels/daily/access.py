"""The hours of each day in which a vessel's crews can work."""

from collections.abc import Callable

import jax
import jax.numpy as jnp
from jax import Array, lax

from omjax_kernels.daily.farm import Window
from omjax_kernels.maths.lanes import ratio
from omjax_kernels.maths.numerics import between, greater, lesser


def within(margin: Array, width: Array | float) -> Array:
    """1 where a margin is above `width`, 0 where it is below its negative, and smooth between."""
    share = between(0.5 + margin * (0.5 / width), 0.0, 1.0)
    return share * share * (3 - 2 * share)


def windows(
    calm: Callable[[Array], Array], shifts: Array, most_shifts: int, shift_h: Array, voyage_h: Array, efficiency: Array
) -> Window:
    """Each day's window, from how calm an hour of it is, as (day, lane). Shifts follow one another from hour 0.

    A shift works for its calm hours less the voyage out and back. The day's work is taken as one stretch, centred
    on those hours.
    """

    def of_hour(hour: Array) -> list[Array]:
        """For each shift, its calm time and the moment of that, as one complex number so that one loop adds both."""
        share, now, found = calm(hour), hour.astype(shift_h.dtype), []
        for shift in range(most_shifts):
            start, end = greater(now, shift * shift_h), lesser(now + 1, (shift + 1) * shift_h)
            in_shift = greater(end - start, 0.0) * between(shifts - shift, 0.0, 1.0)
            found.append(lax.complex(share * in_shift, share * (in_shift * (start + end) / 2)))
        return found

    # An hour at a time stays in the cache, which a year of hours for all lanes does not.
    hours = jnp.arange(24, dtype=jnp.int32)
    nothing = [jnp.zeros_like(each) for each in jax.eval_shape(of_hour, hours[0])]
    sums, _ = lax.scan(lambda sums, hour: (jax.tree.map(jnp.add, sums, of_hour(hour)), None), nothing, hours)
    worked_h = moment = jnp.zeros((), shift_h.dtype)
    for pair in sums:
        on_site_h = greater(pair.real - 2 * voyage_h, 0.0)
        worked_h, moment = worked_h + on_site_h, moment + on_site_h * ratio(pair.imag, pair.real)
    full_h = shifts * (shift_h - 2 * voyage_h)
    spread = ratio(shifts * shift_h - 2 * voyage_h, full_h)
    start_h = greater(ratio(moment, worked_h) - spread * worked_h / 2, voyage_h)
    stormy = between(1 - ratio(worked_h, full_h), 0.0, 1.0)
    return Window(worked_h * efficiency, start_h, spread / efficiency, voyage_h, stormy, jnp.zeros_like(shift_h[:1]))


def with_backup(first: Window, backup: Window) -> Window:
    """The backup adds what it can do beyond the first vessel, as far as that one is kept in."""
    added_h = first.stormy * greater(backup.hours - first.hours, 0.0)
    share = ratio(added_h, first.hours + added_h)
    blended = Window(*(one + share * (other - one) for one, other in zip(first, backup, strict=True)))
    return blended._replace(hours=first.hours + added_h, stormy=lesser(first.stormy, backup.stormy), backup=share)
