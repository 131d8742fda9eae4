"""What tells one sweep from another, wherever its files have moved and whatever it runs on."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from omjax.engine.designs import Designs
from omjax.models import Case
from omjax.models.site_weather import SiteWeather
from omjax.weather.reading import WeatherSource


def identity_of(
    record: Mapping[str, Any],
    cases: Mapping[str | None, Case],
    designs: Designs,
    metrics: Sequence[str],
    weather: WeatherSource | None,
) -> dict[str, Any]:
    """A value or a digest for each thing that the results depend on."""
    frame = weather if isinstance(weather, pd.DataFrame) else None
    records = [SiteWeather(case.scenario, frame).given for case in cases.values()]
    series = [(r.wind_height_m, str(r.times[0]), list(r.hours), r.hours.to_numpy()) for r in records if r]
    return {
        **{key: record[key] for key in ("model", "seed", "precision")},
        "scenario": _digest((name, _results_depend_on(case)) for name, case in cases.items()),
        "weather": _digest(part for parts in series for part in parts),
        "designs": _digest([designs.count, *(part for item in designs.defining().items() for part in item)]),
        "metrics": list(metrics),
        **({"emulator": record["emulator"]["checksum"]} if "emulator" in record else {}),
    }


def _results_depend_on(case: Case) -> dict[str, Any]:
    data = {
        key: value for key, value in case.scenario._to_data().items() if key not in ("name", "model", "uncertainty")
    }
    if site := data.get("site"):
        site["weather"] = {key: value for key, value in site.pop("weather", {}).items() if key != "file"}
    if case.scenario.finance and (prices := case.scenario.finance.price_by_hour):
        data["finance"]["price_by_hour"]["file"] = prices._digest()
    for section in ("failures", "service", "installation", "decommissioning"):
        for job in data.get(section, {}).values():
            job.pop("subsystem", None)
    return data


def _digest(parts: Iterable[Any]) -> str:
    digest = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray) and part.dtype != object:
            digest.update(np.where(np.isnan(part), np.nan, part).astype("<f8").tobytes())
        else:
            digest.update(json.dumps(part, default=lambda value: value.tolist()).encode())
    return digest.hexdigest()
