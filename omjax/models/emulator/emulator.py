"""An emulator as users hold it, and the checks before it stands in for the simulation."""

import dataclasses
import functools
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from omjax.errors import InputError, notify
from omjax.models.catalogue import REFERENCE, model_named
from omjax.models.emulator import stored
from omjax.models.emulator.form import Form
from omjax.models.emulator.model import Networks, model_of
from omjax.models.emulator.origin import Origin, outside
from omjax.models.emulator.stored import Accuracy
from omjax.models.model import Case, Choice, Model, Trained
from omjax.models.site_weather import SiteWeather
from omjax.scenario import Scenario

_MOST_CHANGES = 5


@dataclass(frozen=True, eq=False, repr=False)
class Emulator(Trained):
    """Networks that give the simulation's means for one scenario, within bounds on some of its inputs.

    Get one from `omjax.emulate` or `omjax.load_emulator`, and pass it to an analysis as `emulator=`.
    """

    bounds: dict[str, tuple[float, float]] = field(init=False)
    """Of each input that it can vary."""
    errors: pd.DataFrame = field(init=False)
    """A row for each metric. Nine designs in ten are within `error` of the simulation's true mean if their availability
    is `above` the limit, and within `error_all` of it over all the bounds. `noise` is the standard deviation of one
    history. These are shares of the metric where `relative` is true, and else in the unit of its `mean`."""
    above: float = field(init=False)
    """The availability above which `error` holds. It is zero if too few designs reach 80%."""
    tolerance: dict[str, float] = field(init=False)
    missed: list[str] = field(init=False)
    """The metrics whose error is past their tolerance."""
    designs: int = field(init=False)
    """The number that it was trained on."""
    histories: int = field(init=False)
    """All that were simulated to train and check it."""
    _origin: Origin
    _accuracy: Accuracy
    _form: Form
    _networks: Networks
    _file: str = ""

    def __post_init__(self) -> None:
        found = self._accuracy
        names = pd.Index(self._form.metrics, name="metric")
        errors = pd.DataFrame([dataclasses.asdict(found.errors[name]) for name in names], names)
        vars(self).update(
            bounds={one.path: (one.low, one.high) for one in self._form.inputs},
            errors=errors,
            above=found.above,
            tolerance=dict(found.tolerance),
            missed=[name for name, most in found.tolerance.items() if found.errors[name].error > most],
            designs=found.designs,
            histories=found.histories,
        )

    def __repr__(self) -> str:
        return f"<Emulator over {', '.join(self.bounds)}. {self._how_good()}>"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it as JSON, for `emulator=` or `--emulator`."""
        stored.write(Path(path), self._content)

    @functools.cached_property
    def _content(self) -> dict[str, Any]:
        return stored.content_of(self._origin, self._accuracy, self._form, self._networks)

    @property
    def _model(self) -> Model:
        return model_of(self._form)

    def _described(self, metrics: Iterable[str]) -> dict[str, Any]:
        """Plain data that tells it from others, and says how good it is on some metrics."""
        errors = {
            name: dataclasses.asdict(self._accuracy.errors[name]) for name in metrics if name in self.errors.index
        }
        checksum = stored.checksum(self._content)
        return {"checksum": checksum, "above": self.above, "errors": errors, "summary": self._how_good()}

    def _errors_of(self, metrics: "pd.Series[float]") -> "pd.Series[float]":
        """Those of one design, each in its metric's unit."""
        errors = self.errors["error" if metrics["availability"] > self.above else "error_all"]
        return errors * metrics[errors.index].abs().where(self.errors["relative"], 1.0)

    def _case_for(
        self, scenario: Scenario, frame: pd.DataFrame | None, bounds: Mapping[str, tuple[float, float]]
    ) -> Case:
        origin, name, revision = self._origin, self._file or "emulator", model_named(REFERENCE).revision
        if changes := self._changes(scenario):
            listed = [
                *changes[:_MOST_CHANGES],
                *[f"{len(changes) - _MOST_CHANGES} more"] * bool(changes[_MOST_CHANGES:]),
            ]
            raise InputError(
                f"{name}: it was trained on another scenario: {'; '.join(listed)}. Undo that, or train another."
            )
        if not origin.is_weather(record := SiteWeather(scenario, frame).given):
            now = f"{record.name} holds another series" if record else "no weather is given now"
            raise InputError(
                f"{name}: it was trained on the weather of {origin.weather}, and {now}. Use the same weather, or train "
                "another emulator."
            )
        self._check(scenario, bounds)
        if origin.revision != revision:
            notify(
                f"{name} was trained on revision {origin.revision} of the simulation, and this omjax has revision "
                f"{revision}. It gives the results of the rules that it learned. Train another for today's."
            )
        notify(f"These results are emulated. {self._how_good()}")
        return Case(self._model, scenario, self._networks, origin.weather)

    def _check(self, scenario: Scenario, values: Mapping[str, Sequence[float]]) -> None:
        if problems := list(outside(self._form.inputs, scenario, values)):
            raise InputError(*(f"{self._file or 'emulator'}: {problem}" for problem in problems))

    def _changes(self, scenario: Scenario) -> list[str]:
        return list(self._origin.changes(scenario, self.bounds, model_named(REFERENCE).reads))

    def _how_good(self) -> str:
        time, cost = (self._accuracy.errors[name] for name in ("availability", "total_cost"))

        def within(field: str) -> tuple[str, str]:
            money = getattr(cost, field)
            return f"{100 * getattr(time, field):.2f} points", f"{money:.1%}" if cost.relative else f"{money:,.0f}"

        nine = "ine designs in ten are within {} of the simulation's availability and {} of its total cost"
        if not self.above:
            return f"N{nine.format(*within('error_all'))}."
        everywhere = "over all the bounds, within {} and {}".format(*within("error_all"))
        return f"Above {self.above:.0%} availability, n{nine.format(*within('error'))}; {everywhere}."


EmulatorSource: TypeAlias = Emulator | str | os.PathLike[str]


def emulated(choice: Choice | None, metrics: Iterable[str]) -> dict[str, Any]:
    """The entry by which results say that they are emulated, if they are."""
    return {"emulator": choice._described(metrics)} if isinstance(choice, Emulator) else {}


def load_emulator(path: str | os.PathLike[str]) -> Emulator:
    """Read an emulator's file. A damaged one is refused."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"emulator: expected an Emulator or its file, but found a {type(path).__name__}.")
    return Emulator(*stored.read(Path(path)), os.fspath(path))


def chosen_model(model: str | None, emulator: EmulatorSource | None) -> Choice | None:
    """What an analysis is to run, from its two arguments."""
    if emulator is None:
        return model
    if model not in (None, REFERENCE):
        raise InputError(f"an emulator stands in for the simulation, and does not go with the model {model}.")
    return emulator if isinstance(emulator, Emulator) else load_emulator(emulator)
