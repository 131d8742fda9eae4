"""The options that commands share, and the scenario that they describe."""

import enum
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import omjax
from omjax.errors import InputError, notify, quoted

if TYPE_CHECKING:
    from omjax import Scenario

UNCERTAIN_HELP = "Such as 'farm.failure_factor=lognormal(1, 0.3)', beside the scenario's own. Repeatable."


class Precision(enum.StrEnum):
    SINGLE = "single"
    DOUBLE = "double"


Source = Annotated[str, typer.Argument(metavar="SCENARIO", help="A scenario file, or the name of an example.")]
ModelName = Annotated[str | None, typer.Option("--model", metavar="NAME", help="In place of the scenario's model.")]
OnlyModel = Annotated[str | None, typer.Option("--model", hidden=True)]
Histories = Annotated[
    str | None, typer.Option(metavar="N", help="Draw so many random histories. It sets simulation.histories.")
]
EmulatorFile = Annotated[
    Path | None, typer.Option("--emulator", metavar="FILE", help="From `omjax emulate`, in place of a model.")
]
Bounds = Annotated[list[str], typer.Option(metavar="PATH=LO:HI", help="An input and its bounds. Repeatable.")]
Weather = Annotated[
    str | None, typer.Option("--weather", metavar="FILE", help="A weather file, in place of the scenario's weather.")
]
Alternative = Annotated[
    str | None, typer.Option("--alternative", metavar="NAME", help="Use this one of the scenario's alternatives.")
]
Changes = Annotated[
    list[str] | None, typer.Option("--set", metavar="PATH=VALUE", help="Change an input; null removes it. Repeatable.")
]
PrecisionName = Annotated[Precision, typer.Option("--precision", help="Double is slower.")]
Require = Annotated[
    list[str] | None, typer.Option("--require", metavar="BOUND", help="Such as 'availability>=0.95'. Repeatable.")
]
DrawCount = Annotated[str | None, typer.Option("--samples", metavar="N", help="Draws of the uncertain inputs.")]
Device = Annotated[str | None, typer.Option(metavar="cpu|gpu", help="Run on all the local devices of this kind.")]
Cluster = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler's workers, or on a `local` cluster.")
]
TimeLimit = Annotated[float, typer.Option(metavar="SECONDS", help="After this, the best plan so far is given.")]
Seed = Annotated[int, typer.Option(metavar="N", min=0, help="Fixes whatever is drawn at random.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON in place of tables.")]


def scenario_from(
    source: str, changes: Sequence[str] | None, model: str | None, weather: str | None, alternative: str | None
) -> "Scenario":
    """Load a scenario and apply the command line to it."""
    from omjax.scenario.document import parse

    scenario = omjax.load(source) if alternative is None else omjax.load(source).alternative(alternative)
    scenario = scenario if weather is None else scenario._with_weather(weather)
    values: dict[str, Any] = {
        path: parse(text, f"--set {path}").data for path, text in assignments("--set", changes, "VALUE")
    }
    values |= {"model": model} if model else {}
    return scenario.replace(values) if values else scenario


def running(model: str | None, emulator: Path | None, *outputs: Path | None) -> dict[str, Any]:
    """The arguments that pass an emulator on. The scenario already has the model."""
    for target in outputs:
        check_not_an_input(target, emulator)
    return {"model": model, "emulator": emulator} if emulator else {}


def scenario_to_plan(
    source: str, changes: Sequence[str] | None, model: str | None, weather: str | None, alternative: str | None
) -> "Scenario":
    """The same for a planning command, which runs no model."""
    if model:
        notify("--model is not used: a plan comes from a program of its own.")
    return scenario_from(source, changes, model, weather, alternative)


def scenario_to_simulate(
    what: str,
    source: str,
    changes: Sequence[str] | None,
    model: str | None,
    weather: str | None,
    alternative: str | None,
    histories: str | None = None,
) -> "Scenario":
    """The same for a result that only the simulation has."""
    scenario = scenario_from(source, changes, model, weather, alternative)
    if model not in (None, "simulation"):
        notify(f"--model is not used: {what} is always one of the simulation.")
    return with_histories(scenario, histories)


def with_histories(scenario: "Scenario", histories: str | None) -> "Scenario":
    """With the number of `--histories`, if that is given."""
    return scenario if histories is None else scenario.replace({"simulation.histories": histories})


def first_alternative(scenario: "Scenario", changes: Sequence[str] | None) -> "Scenario":
    """The scenario whose paths `--vary` may name, once it is said where alternatives undo a `--set`."""
    from omjax.scenario.overlaps import changing

    for path, names in changing(scenario, (path for path, _ in assignments("--set", changes, "VALUE"))):
        notify(f"--set {path} does not hold in {names}, which set it themselves.")
    return scenario.alternative(next(iter(scenario.alternatives))) if scenario.alternatives else scenario


def assignments(flag: str, texts: Sequence[str] | None, form: str, key: str = "PATH") -> list[tuple[str, str]]:
    """Each PATH=... of a repeatable option, split in two."""
    pairs = []
    for text in texts or ():
        path, _, value = (part.strip() for part in text.partition("="))
        if not path or not value:
            raise InputError(f"{flag} {quoted(text)}: expected {key}={form}.")
        pairs.append((path, value))
    return pairs


def count(flag: str, text: str | None) -> int | None:
    """A number of things, which may be written as 1e6."""
    from omjax.scenario.section import Range

    try:
        return None if text is None else int(Range(1, 1e18, whole=True).check(text))
    except ValueError as error:
        raise InputError(f"{flag}: {error}") from None


def names(texts: Sequence[str] | None) -> list[str]:
    """Those of an option that is repeated, or lists them with commas."""
    return [name.strip() for text in texts or () for name in text.split(",") if name.strip()]


def by_path(flag: str, texts: Sequence[str] | None, form: str, key: str = "PATH") -> dict[str, str]:
    """The same as `assignments`, where none may be given twice."""
    pairs = assignments(flag, texts, form, key)
    if twice := [path for path, _ in pairs if sum(path == other for other, _ in pairs) > 1]:
        raise InputError(f"{flag} {twice[0]}: it is given twice. Keep one.")
    return dict(pairs)


def check_not_an_input(target: Path | None, *inputs: Path | str | None) -> None:
    """Refuse to write results over a file that they come from."""
    for source in filter(None, inputs):
        if target and target.exists() and Path(source).exists() and target.samefile(source):
            raise InputError(f"{target}: this file is an input of the command. Write to another.")
