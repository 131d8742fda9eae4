"""The reference cases of Dinwoodie et al. (2015) and IEA Wind Task 26: python -m studies.reference_cases [WEATHER]

Dinwoodie's weather, from FINO1, is not at hand. Its cases run on two long series that are about as rough, and on any
file that is named.
"""

import sys
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

import omjax
from studies.long_series import NORTH_SEA, read_site

FARM = omjax.load("dinwoodie")
NO_WEATHER = {f"vessels.{name}.wave_limit_m": 100 for name in FARM.vessels} | {"vessels.heavy_lift.wind_limit_m_s": 100}
FITTED = {
    "crew.jobs_per_shift": None,
    "crew.unfinished_first": False,
    "vessels.ctv.teams": None,
    "service.annual.stays_stopped": False,
}
"""The example's practices, each at its default."""


class Case(NamedTuple):
    """A variant, with the results of Strathclyde, NOWIcob, Stavanger and ECUME."""

    changes: dict[str, Any]
    availability: tuple[float, ...]
    cost_m: tuple[float, ...]


def _only(*failures: str) -> dict[str, Any]:
    return {f"failures.{name}": None for name in FARM.failures if name not in failures}


# The base case is from Table 6 of Li et al. (2016). The rest is read from a chart of Hammond and Cooperman (2021).
_FIVE_BOATS = (89.6, 89.4, 87.5, 85.5), (26.0, 28.9, 21.1, 18.8)
DINWOODIE = {
    "Base": Case({}, (83.70, 83.74, 84.40, 80.82), (22.44, 25.17, 17.93, 14.48)),
    "5 boats": Case({"vessels.ctv.count": 5}, *_FIVE_BOATS),
    "5 boats, 50 technicians": Case({"vessels.ctv.count": 5, "crew.technicians": 50}, *_FIVE_BOATS),
    "1 boat": Case({"vessels.ctv.count": 1}, (58.2, 75.8, 77.6, 67.8), (20.9, 23.1, 16.0, 11.7)),
    "No weather limits": Case(NO_WEATHER, (95.9, 95.1, 95.3, 95.3), (20.2, 22.1, 10.6, 12.4)),
    "Replacements alone": Case(
        _only("replacement") | {"service": None}, (98.1, 97.6, 96.9, 98.7), (21.1, 21.9, 12.2, 14.2)
    ),
    "The service alone": Case(_only(), (98.7, 99.4, 99.0, 95.1), (3.2, 4.8, 4.0, 4.8)),
}
IEA = pd.DataFrame({"availability %": [93.3, 94.9], "opex m": [25.4, 28.4]}, ["NOWIcob", "ECN"])


def row(farm: omjax.Scenario, weather: Any, changes: dict[str, Any]) -> dict[str, float]:
    """The simulation's figures, with costs in millions a year."""
    metrics = omjax.evaluate(farm.replace(changes), model="simulation", weather=weather)
    return {
        "availability %": 100 * metrics["availability"],
        "±": 100 * metrics["standard_error.availability"],
        "opex m": metrics["opex"] / 1e6,
        "vessels m": metrics[["cost.vessels", "cost.charter", "cost.mobilisation"]].sum() / 1e6,
        "parts m": metrics[["cost.parts", "cost.service", "cost.deferred"]].sum() / 1e6,
        "lifting h": metrics["downtime_h.lifting"],
        "grid h": metrics["downtime_h.grid"],
    }


def miss(value: float, published: tuple[float, ...]) -> float:
    """How far a figure lies outside the published range."""
    return value - min(max(value, min(published)), max(published))


def dinwoodie(weather: Any) -> pd.DataFrame:
    """Every published case, with one set of practices."""
    rows = {}
    for name, case in DINWOODIE.items():
        ours = row(FARM, weather, case.changes)
        misses = {"miss": miss(ours["availability %"], case.availability), "miss m": miss(ours["opex m"], case.cost_m)}
        rows[name] = ours | misses
    return pd.DataFrame(rows).T


def practices(weather: Any) -> pd.DataFrame:
    """Availability without each fitted practice, and without them all."""
    undone = {"all in place": {}} | {f"without {path}": {path: value} for path, value in FITTED.items()}
    return pd.DataFrame(
        {
            case: {
                name: row(FARM, weather, DINWOODIE[case].changes | changes)["availability %"]
                for name, changes in (undone | {"without any": FITTED}).items()
            }
            for case in ("Base", "1 boat")
        }
    )


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    series = {name: read_site(name) for name in (NORTH_SEA, "Atlantic, 40°N 72.5°W")}
    for name, weather in (series | {file: omjax.read_weather(file) for file in sys.argv[1:]}).items():
        print(f"Dinwoodie et al. (2015) on {name}, mean wave height {weather['wave_height_m'][:87600].mean():.2f} m")
        print(dinwoodie(weather).round(2).to_string(), practices(weather).round(1).to_string(), sep="\n", end="\n\n")

    farm, calm = omjax.load(Path(__file__).with_name("iea26.yaml")), read_site("Horns Rev 3")
    calm.attrs["wind_height_m"] = 90
    no_cable = {"failures.export_cable.rate_per_year": 0}
    cases = {
        "as shipped with WOMBAT": {},
        "no failures of the export cable": no_cable,
        "and the jack-up ordered at one job": no_cable | {"vessels.jack_up.request_threshold": 1},
    }
    ours = pd.DataFrame({name: row(farm, calm, changes) for name, changes in cases.items()}).T
    print("IEA Wind Task 26, on Horns Rev 3", IEA.to_string(), ours.round(2).to_string(), sep="\n")


if __name__ == "__main__":
    main()
