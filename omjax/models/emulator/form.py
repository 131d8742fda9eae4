"""The shape of an emulator: what goes in, how each metric comes out, and what must add up.

These classes are the file's format, so their fields stay.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Link: TypeAlias = Literal["share", "amount", "level"]
"""From 0 to 1; never negative; or of either sign."""

KNOTS = 49
DOWN, LOST, SPENT, POSSIBLE = ":down", ":lost", ":spent", ":possible"
MAIN = (DOWN, LOST, SPENT, POSSIBLE)
"""What the headlines follow from: the shares of time and of energy that are lost, the opex that no formula gives, and
the energy of a farm that never stops."""
PRICE = ":price"
"""Among the details where the price is not constant: that of the energy which is lost."""
HEADLINES = ("availability", "energy_availability", "energy_mwh", "opex", "lost_revenue", "total_cost", "lcoe")


@dataclass(frozen=True)
class Input:
    """A number that the networks see, by the logarithm of its distance from a pole."""

    path: str
    low: float
    high: float
    whole: bool
    pole: float


@dataclass(frozen=True)
class Term:
    """A number times the product of some inputs."""

    factor: float
    paths: tuple[str, ...]


@dataclass(frozen=True)
class Output:
    """A metric, or one of `MAIN`."""

    name: str
    link: Link
    terms: tuple[Term, ...] | None = None
    """If their sum gives it exactly, as for wages. Else a network learns it."""


@dataclass(frozen=True)
class Sum:
    """Some learned metrics whose weighted sum must equal that of others."""

    parts: tuple[tuple[str, float], ...]
    total: tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Form:
    """All that the compiled code depends on."""

    inputs: tuple[Input, ...]
    voyages: tuple[Input, ...]
    """By vessel, the share of a shift that goes in travel, if several inputs move it. Results step as it grows."""
    main: tuple[Output, ...]
    details: tuple[Output, ...]
    sums: tuple[Sum, ...]
    """In the order in which they are made to hold."""

    @property
    def metrics(self) -> list[str]:
        """Those that it gives."""
        return [*HEADLINES, *(output.name for output in self.details if output.name != PRICE)]

    @property
    def learned(self) -> tuple[tuple[Output, ...], tuple[Output, ...]]:
        """The outputs of the main network, and those of the network for details."""
        return self.main, tuple(output for output in self.details if output.terms is None)
