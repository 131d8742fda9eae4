"""The backlog model beside the simulation on random designs: python -m studies.backlog_against_simulation [PLOT]"""

import sys
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import omjax
from omjax.scenario.paths import parameters
from studies.long_series import read_site
from studies.reference_cases import FITTED

SEED = 1000
DESIGNS_A_GROUP = 72
LIFE = {"farm.life_years": 6, "simulation.histories": 48}
METRICS = ["availability", "opex", "total_cost"]
CALM, ROUGH, BUILT_IN = "Alpha Ventus", "Atlantic, 40°N 72.5°W", "north-sea"

DINWOODIE = omjax.load("dinwoodie").replace(FITTED | LIFE)
BESNARD = omjax.load("besnard").replace(LIFE | {"alternatives": None})
AS_THE_EXAMPLE = {"crew.unfinished_first": True, "service.annual.stays_stopped": True}
STRICT = AS_THE_EXAMPLE | {"vessels.ctv.sails": "shift_start"}
PARTIAL_LOSS = {"failures.major.power_loss": 0.5, "failures.major.stays_stopped": True}


class Draws:
    """Random numbers, one for each design of a group."""

    def __init__(self, seed: int) -> None:
        self._random = np.random.default_rng(seed)

    def even(self, low: float, high: float) -> np.ndarray:
        return self._random.uniform(low, high, DESIGNS_A_GROUP)

    def by_ratio(self, low: float, high: float) -> np.ndarray:
        return np.exp(self.even(np.log(low), np.log(high)))

    def among(self, *values: int) -> np.ndarray:
        return self._random.choice(values, DESIGNS_A_GROUP)


def fleet(draw: Draws) -> dict[str, np.ndarray]:
    """What every design varies."""
    return {
        "crew.technicians": draw.among(*range(8, 41)),
        "vessels.ctv.count": draw.among(*range(1, 6)),
        "vessels.ctv.wave_limit_m": draw.even(1.2, 2.5),
        "site.distance_km": draw.even(10, 80),
        "farm.failure_factor": draw.by_ratio(0.5, 1.5),
    }


def limits(draw: Draws) -> dict[str, np.ndarray]:
    """The practices that are numbers. A limit of 12 binds nobody."""
    return {
        "vessels.ctv.teams": draw.among(1, 2, 3, 4, 12),
        "crew.jobs_per_shift": draw.among(1, 1, 2, 12),
        "crew.minimum_work_h": draw.even(1, 4),
    }


def other_farms(draw: Draws) -> dict[str, np.ndarray]:
    """Every second design has another size, shift, boat, table of failures and charters than Dinwoodie's."""
    drawn = {
        "farm.turbines": draw.by_ratio(20, 160).round(),
        "site.spacing_km": draw.even(0.6, 2),
        "crew.shift_h": draw.even(9, 14),
        "vessels.ctv.transfer_h": draw.even(0.1, 0.5),
        "vessels.ctv.passengers": draw.among(8, 12, 16, 24),
        "vessels.heavy_lift.mobilisation_h": draw.by_ratio(300, 2200),
        "vessels.heavy_lift.charter_h": draw.by_ratio(170, 1400),
        "vessels.heavy_lift.request_threshold": draw.among(1, 2, 3),
        "service.annual.duration_h": draw.by_ratio(20, 80),
        "service.annual.technicians": draw.among(2, 3, 4),
    }
    classes = {"reset": ((2, 9), (1, 6), 3), "minor": ((1.5, 6), (4, 14), 3), "medium": ((0.2, 1.2), (12, 40), 5)}
    for name, (rate, hours, team) in classes.items():
        drawn[f"failures.{name}.rate_per_year"] = draw.by_ratio(*rate)
        drawn[f"failures.{name}.repair_h"] = draw.by_ratio(*hours)
        drawn[f"failures.{name}.technicians"] = draw.among(*range(2, team + 1))
    own, is_other = parameters(DINWOODIE), np.arange(DESIGNS_A_GROUP) % 2 == 1
    return {path: np.where(is_other, values, own[path].value) for path, values in drawn.items()}


def organisations(draw: Draws) -> dict[str, np.ndarray]:
    """Besnard's farm, with or without a helicopter and a second shift."""
    return {
        "farm.turbines": draw.by_ratio(40, 200).round(),
        "crew.shifts_per_day": draw.among(1, 2),
        "crew.shift_h": draw.even(9, 12),
        "vessels.helicopter.count": draw.among(0, 1),
    }


class Group(NamedTuple):
    """Designs that share a site and the practices that are no numbers."""

    site: str
    practices: str
    farm: omjax.Scenario
    varied: tuple[Callable[[Draws], dict[str, np.ndarray]], ...]


GROUPS = [
    Group(CALM, "lenient", DINWOODIE, (fleet, other_farms)),
    Group(ROUGH, "lenient", DINWOODIE, (fleet, other_farms)),
    Group(BUILT_IN, "limits", DINWOODIE, (fleet, other_farms, limits)),
    Group(BUILT_IN, "strict", DINWOODIE.replace(AS_THE_EXAMPLE), (fleet, other_farms, limits)),
    Group(CALM, "strict", DINWOODIE.replace(STRICT), (fleet, other_farms, limits)),
    Group(ROUGH, "strict", DINWOODIE.replace(STRICT), (fleet, other_farms, limits)),
    Group(BUILT_IN, "lenient", BESNARD, (fleet, organisations)),
    Group(ROUGH, "strict", BESNARD.replace(STRICT | PARTIAL_LOSS), (fleet, organisations, limits)),
]


def run(place: int, model: str) -> pd.DataFrame:
    """A group's designs by one model. The wind of Alpha Ventus is at hub height."""
    group, draw = GROUPS[place], Draws(SEED + place)
    designs = pd.DataFrame({path: values for vary in group.varied for path, values in vary(draw).items()})
    weather: Any = group.site
    if weather != BUILT_IN:
        weather = read_site(group.site)
        weather.attrs["wind_height_m"] = weather.attrs["wind_height_m"] or 90
    errors = [f"standard_error.{metric}" for metric in METRICS[:2] if model == "simulation"]
    return omjax.sweep(group.farm, designs, metrics=METRICS + errors, model=model, weather=weather, seed=SEED)


def gaps(place: int, simulated: pd.DataFrame, modelled: pd.DataFrame) -> pd.DataFrame:
    """Backlog less the simulation, for each design of a group."""
    group, is_other = GROUPS[place], simulated.index % 2 == 1
    return pd.DataFrame(
        {
            "site": group.site,
            "practices": group.practices,
            "farm": np.where(is_other, "other", "dinwoodie") if other_farms in group.varied else "besnard",
            "availability": 100 * simulated["availability"],
            "points": 100 * (modelled["availability"] - simulated["availability"]),
            "opex, %": 100 * (modelled["opex"] / simulated["opex"] - 1),
            "total cost, %": 100 * (modelled["total_cost"] / simulated["total_cost"] - 1),
            "noise, points": 100 * simulated["standard_error.availability"],
            "noise, % of opex": 100 * simulated["standard_error.opex"] / simulated["opex"],
        }
    )


def summary(rows: pd.DataFrame) -> pd.Series:
    """The signed median, and the 90th percentile of the absolute gap."""
    found = {"designs": len(rows), "within 1 point, %": 100 * (rows["points"].abs() <= 1).mean()}
    for gap in ("points", "opex, %", "total cost, %"):
        found |= {f"{gap}: median": rows[gap].median(), f"{gap}: 90%": rows[gap].abs().quantile(0.9)}
    return pd.Series(found | {"largest, points": rows["points"].abs().max()})


def report(table: pd.DataFrame) -> None:
    high = table[table["availability"] > 80]
    parts = {"above 80%": high, "below 80%": table.drop(high.index)}
    parts |= {f"… {name}": rows for key in ("practices", "site", "farm") for name, rows in high.groupby(key)}
    print(pd.DataFrame({name: summary(rows) for name, rows in parts.items()}).T.round(2).to_string())
    print(high[["noise, points", "noise, % of opex"]].median().round(2).to_string())


def plot(table: pd.DataFrame, path: str) -> None:
    figure = Figure(figsize=(11, 5), dpi=120, layout="constrained")
    for axes, gap, target in zip(figure.subplots(1, 2), ("points", "opex, %"), (1, 3), strict=True):
        for practices, rows in table.groupby("practices"):
            axes.scatter(rows["availability"], rows[gap], s=12, label=practices)
        axes.axhspan(-target, target, color="0.9", zorder=0)
        axes.set(xlabel="simulation: availability (%)", ylabel=f"backlog less simulation ({gap})")
    figure.axes[0].legend()
    figure.savefig(path)


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    tables = [gaps(place, run(place, "simulation"), run(place, "backlog")) for place in range(len(GROUPS))]
    report(table := pd.concat(tables, ignore_index=True))
    path = sys.argv[1] if sys.argv[1:] else "backlog_against_simulation.png"
    plot(table, path)
    print(f"The plot is in {path}.")


if __name__ == "__main__":
    main()
