"""A loop over records of one structure, which compiles its body once however many there are."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

import jax
import jax.numpy as jnp
from jax import Array, lax

_Row = TypeVar("_Row")
_Carry = TypeVar("_Carry")


class Rows(Generic[_Row]):
    """Each number is stacked along the rows, unless they all share it, or take it from a few that they share.

    Under `vmap` a stack of values that vary with the design is copied and transposed. A choice among a few is not.
    """

    def __init__(self, rows: Sequence[_Row]) -> None:
        self._structure, self._count = jax.tree.structure(rows[0]), len(rows)
        self._choices: list[list[Any] | None] = []
        self._stacks: list[Array | None] = []
        for values in zip(*map(jax.tree.leaves, rows), strict=True):
            distinct = {id(value): value for value in values}
            is_shared = len(distinct) <= min(4, (len(values) + 1) // 2)
            self._choices.append(list(distinct.values()) if is_shared else None)
            if not is_shared:
                self._stacks.append(jnp.stack(values, dtype=float))
            else:
                places = [list(distinct).index(id(value)) for value in values]
                self._stacks.append(jnp.array(places, jnp.int32) if len(distinct) > 1 else None)

    def scan(self, step: Callable[..., tuple[_Carry, Any]], start: _Carry, *more: Array) -> tuple[_Carry, Any]:
        """As `lax.scan`, with `step(carry, row, *more)`."""
        return lax.scan(
            lambda carry, now: step(carry, self._row(now[0]), *now[1]), start, (self._stacks, more), self._count
        )

    def map(self, function: Callable[[_Row], Any]) -> Any:
        """Its values, along the rows."""
        return self.scan(lambda _, row: (None, function(row)), None)[1]

    def _row(self, own: list[Any]) -> _Row:
        leaves = []
        for choices, value in zip(self._choices, own, strict=True):
            chosen = value if choices is None else choices[0]
            for place, other in enumerate((choices or [])[1:], 1):
                chosen = jnp.where(value == place, other, chosen)
            leaves.append(chosen)
        return jax.tree.unflatten(self._structure, leaves)
