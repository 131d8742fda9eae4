"""Shares by class of failure: of a component's failures, or of those that need a part."""

from typing import TypeAlias

from omjax.errors import quoted
from omjax.scenario.section import Range

Shares: TypeAlias = tuple[tuple[str, float], ...]

_ROUNDING = 0.011


def check_each_share(value: object) -> Shares:
    """Each class with its share."""
    if not isinstance(value, dict):
        raise ValueError("expected classes of failure with their shares, as {major: 0.1, minor: 0.9}.")
    shares = []
    for name, share in value.items():
        try:
            shares.append((str(name), Range(high=1, share=True).check(share)))
        except ValueError as error:
            raise ValueError(f"for {quoted(name)}, {error}") from None
    return tuple(shares)


def check_shares(value: object) -> Shares:
    """The same for one whole. They may miss 1 by as much as whole percentages do, and are used as they are."""
    shares = check_each_share(value)
    if abs((total := sum(share for _, share in shares)) - 1) > _ROUNDING:
        raise ValueError(f"the shares add up to {total:g}. They must add up to 1.")
    return shares
