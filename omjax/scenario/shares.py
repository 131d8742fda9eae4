"""How the failures of a component are spread over the classes of failure."""

from typing import TypeAlias

from omjax.errors import quoted
from omjax.scenario.section import Range

Shares: TypeAlias = tuple[tuple[str, float], ...]

_ROUNDING = 0.011


def check_shares(value: object) -> Shares:
    """Each class with its share. They may miss 1 by as much as whole percentages do, and are used as they are."""
    if not isinstance(value, dict):
        raise ValueError("expected classes of failure with their shares, as {major: 0.1, minor: 0.9}.")
    shares = []
    for name, share in value.items():
        try:
            shares.append((str(name), Range(high=1, share=True).check(share)))
        except ValueError as error:
            raise ValueError(f"for {quoted(name)}, {error}") from None
    if abs((total := sum(share for _, share in shares)) - 1) > _ROUNDING:
        raise ValueError(f"the shares add up to {total:g}. They must add up to 1.")
    return tuple(shares)
