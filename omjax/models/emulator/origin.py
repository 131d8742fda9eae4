"""What an emulator was trained on, and why another scenario or design is refused."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from omjax.files.numbers import format_number
from omjax.models.emulator.features import is_within
from omjax.models.emulator.form import Input
from omjax.models.reads import Reads
from omjax.scenario import Scenario
from omjax.scenario.document import Keys
from omjax.scenario.paths import OTHER_PATHS, parameters, sections
from omjax.scenario.schema import HOURS_PER_YEAR, Rated
from omjax.weather.record import Record

_NO_PART = {
    ("simulation", "histories"),
    *(("site", "weather", key) for key in ("file", "day_order", "time_zone", "missing", "columns", "units")),
    *(("site", "weather", key) for key in ("latitude", "longitude")),
}
"""They change no mean, or only the series, which is compared by itself."""


@dataclass(frozen=True)
class Origin:
    """Plain data, so that a later omjax with more keys can still compare a scenario with it."""

    name: str
    currency: str
    inputs: dict[str, Any]
    """By path, all that is not at its default, and the names of each list in their order."""
    weather: str
    series: str | None
    """A digest of the user's weather, if there was any."""
    revision: int
    """Of the simulation."""

    @classmethod
    def of(cls, scenario: Scenario, record: Record | None, weather: str, revision: int) -> Self:
        """`weather` names the series that the simulation used."""
        return cls(scenario.name, scenario.currency, _inputs(scenario), weather, _digest(record), revision)

    def changes(self, scenario: Scenario, varied: Mapping[str, Any], reads: Reads) -> Iterator[str]:
        """Each input that counts and is not as it was, but for those that the emulator varies."""
        now, free = _inputs(scenario), {same for path in varied for same in _spellings(path)}
        lists = [path for path in ("vessels", "failures", "service") if now.get(path) != self.inputs.get(path)]
        for path in dict.fromkeys([*self.inputs, *now]):
            before, after = self.inputs.get(path), now.get(path)
            is_moot = path in free or any(path.startswith(f"{other}.") for other in lists)
            if before != after and not is_moot and _counts(tuple(path.split(".")), reads):
                yield f"{path} was {_shown(before)}, and is now {_shown(after)}"

    def is_weather(self, record: Record | None) -> bool:
        """Whether it is the same series, wherever its file has moved."""
        return _digest(record) == self.series


def outside(inputs: tuple[Input, ...], scenario: Scenario, values: Mapping[str, Sequence[float]]) -> Iterator[str]:
    """Why designs with these values are not all an emulator's. Any other input is as the scenario has it."""
    known, asked = parameters(scenario), dict(values)
    for one in inputs:
        own = known[one.path].value if one.path in known else None
        ends = None if own is None else [own]
        for path in _spellings(one.path) & set(asked):
            is_inverse = path.rpartition(".")[2] in Rated._synonyms and path != one.path
            ends = [HOURS_PER_YEAR / max(end, 1e-300) if is_inverse else end for end in asked.pop(path)]
        if ends is None:
            yield f"{one.path} has no value. Set or vary it within the emulator's bounds, {_span(one)}."
        elif beyond := [end for end in ends if not is_within(one, end)]:
            yield (
                f"{one.path}={format_number(beyond[0])} is outside the emulator's bounds, {_span(one)}. Set or vary "
                "it within them, or train another emulator."
            )
    for path in asked:
        yield f"{path} is not among the emulator's inputs: {', '.join(one.path for one in inputs)}. Train one with it."


def _span(one: Input) -> str:
    return f"{format_number(one.low)} to {format_number(one.high)}"


def _spellings(path: str) -> set[str]:
    start, _, key = path.rpartition(".")
    pairs = [pair for pair in OTHER_PATHS.items() if path in pair]
    return {
        path,
        *(pairs[0] if pairs else ()),
        *([f"{start}.{Rated._synonyms[key]}"] if key in Rated._synonyms else ()),
    }


def _inputs(scenario: Scenario) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for keys, section in sections(scenario):
        nested = {key for key in type(section).model_fields if section._section_type(key)}
        lists = {key: list(named) for key in nested if isinstance(named := getattr(section, key), dict) and named}
        own = section.model_dump(exclude=nested, exclude_defaults=True, exclude_none=True) if keys else {}
        found |= {".".join((*keys, key)): value for key, value in (lists | own).items()}
    if scenario.finance and (prices := scenario.finance.price_by_hour):
        found["finance.price_by_hour.file"] = f"a file with the digest {prices._digest()[:16]}"
    plain: dict[str, Any] = json.loads(json.dumps(found, default=str))
    return plain


def _counts(keys: Keys, reads: Reads) -> bool:
    """Whether it is read in any scenario, or is a list of things that are."""
    return keys not in _NO_PART and any(
        all(part in ("*", key) for part, key in zip(pattern, keys, strict=False)) for pattern in reads.ways
    )


def _shown(value: Any) -> str:
    text = "not set" if value is None else format_number(value) if type(value) in (int, float) else json.dumps(value)
    return text if len(text) <= 80 else f"{text[:77]}..."


def _digest(record: Record | None) -> str | None:
    """To six decimals, so that the same series saved as text or as a sheet has the same one."""
    if record is None:
        return None
    digest = hashlib.sha256(f"{float(record.wind_height_m or 0)} {record.times[0]:%Y-%m-%dT%H}".encode())
    for name in sorted(record.hours.columns):
        digest.update(
            name.encode() + (np.nan_to_num(record.values(name), nan=-1).round(6) + 0.0).astype("<f8").tobytes()
        )
    return digest.hexdigest()
