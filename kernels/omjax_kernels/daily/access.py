"""The hours of each shift in which a vessel's crews can work."""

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


def windows(calm: Callable[[Array], Array], from_h: Array, until_h: Array, voyage_h: Array) -> Window:
    """The windows as (day, shift, lane), from how calm an hour of each day is. The shifts' ends are (shift, lane).

    Each unbroken spell works for its length less the voyage out and back. The work of a shift is taken as one
    stretch, which is at the shift's end if that is calm, and else at its start.
    """
    voyages_h = 2 * voyage_h + 1e-4

    def add_hour(sums: Array, hour: Array) -> Array:
        """The hours of work, and this spell's hours of voyage, as one number so that one loop has both."""
        share, now = calm(hour)[:, None], hour.astype(from_h.dtype)
        in_shift = greater(lesser(now + 1, until_h) - greater(now, from_h), 0.0)
        spell_h, needed_h = sums.imag + share * in_shift, share * voyages_h
        worked_h = sums.real + between(spell_h - needed_h, 0.0, share * in_shift)
        return lax.complex(worked_h, jnp.where(in_shift > 0, lesser(spell_h, needed_h), sums.imag))

    def in_turn(sums: Array, hour: Array) -> tuple[Array, None]:
        return lax.cond(hour < jnp.max(until_h), add_hour, lambda sums, _: sums, sums, hour), None

    # An hour at a time stays in the cache, which a year of hours for all lanes does not.
    hours = jnp.arange(24, dtype=jnp.int32)
    nothing = jnp.zeros_like(jax.eval_shape(add_hour, lax.complex(from_h, from_h), hours[0]))
    sums, _ = lax.scan(in_turn, nothing, hours)
    full_h = until_h - from_h - voyages_h
    lost_h = greater(full_h - sums.real, 0.0)
    start_h = from_h + voyage_h + lost_h * sums.imag / voyages_h
    stormy = jnp.where(full_h > 0, ratio(lost_h, full_h), 1.0)
    return Window(sums.real, start_h, stormy, jnp.zeros_like(stormy[:1, :1, :1]))


def in_long_spells(calm: Callable[[Array], Array], length_h: Array) -> Callable[[Array], Array]:
    """As `calm`, but only for the hours of a year that are in an unbroken spell of some length."""
    by_day = jax.vmap(calm, out_axes=1)(jnp.arange(24, dtype=jnp.int32))
    shares = by_day.reshape(-1, by_day.shape[-1])

    def lengthen(run_h: Array, share: Array) -> tuple[Array, Array]:
        return share * (run_h + 1), run_h

    before_h, after_h = (lax.scan(lengthen, 0 * shares[0], shares, reverse=back)[1] for back in (False, True))
    usable = shares * between(before_h + after_h + 2 - length_h, 0.0, 1.0)
    return lambda hour: usable.reshape(len(by_day), 24, -1)[:, hour]


def with_backup(first: Window, backup: Window) -> Window:
    """The backup adds what it can do beyond the first vessel, as far as that one is kept in."""
    added_h = first.stormy * greater(backup.hours - first.hours, 0.0)
    share = ratio(added_h, first.hours + added_h)
    start_h = first.start_h + share * (backup.start_h - first.start_h)
    return Window(first.hours + added_h, start_h, lesser(first.stormy, backup.stormy), share)
