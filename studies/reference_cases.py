"""The reference cases of Dinwoodie et al. (2015) and IEA Wind Task 26: python -m studies.reference_cases

The first row of each table has the inputs as published. Each further row changes one rule or input, to show how
much of a difference it accounts for. None is a fit.
"""

import warnings
from pathlib import Path
from typing import Any

import pandas as pd

import omjax
from studies.long_series import NORTH_SEA, read_site

# Availability is read from NREL's comparison of WOMBAT with these tools; costs are from Table 6 of Li et al.
DINWOODIE = pd.DataFrame(
    {
        "availability %": [83.70, 83.74, 84.40, 80.82],
        "energy %": [82.11, 82.86, 84.00, 81.70],
        "opex m": [22.44, 25.17, 17.93, 14.48],
        "vessels m": [17.84, 19.18, 12.24, 9.30],
        "parts m": [3.00, 4.39, 4.08, 3.58],
        "with no weather %": [95.9, 95.1, 95.3, 95.3],
    },
    ["Strathclyde", "NOWIcob", "Stavanger", "ECUME"],
)
IEA = pd.DataFrame({"availability %": [93.3, 94.9], "opex m": [25.4, 28.4]}, ["NOWIcob", "ECN"])

NO_WEATHER = {f"vessels.{name}.wave_limit_m": 100 for name in ("ctv", "field_support", "heavy_lift")}
NO_WEATHER |= {"vessels.heavy_lift.wind_limit_m_s": 100}
LEAVING = {f"vessels.{name}.renews": False for name in ("field_support", "heavy_lift")}


def row(farm: omjax.Scenario, weather: pd.DataFrame, changes: dict[str, Any]) -> dict[str, float]:
    """The simulation's figures, with costs in millions a year."""
    metrics = omjax.evaluate(farm.replace(changes), model="simulation", weather=weather)
    return {
        "availability %": 100 * metrics["availability"],
        "±": 100 * metrics["standard_error.availability"],
        "energy %": 100 * metrics["energy_availability"],
        "opex m": metrics["opex"] / 1e6,
        "vessels m": metrics[["cost.vessels", "cost.charter", "cost.mobilisation"]].sum() / 1e6,
        "parts m": metrics[["cost.parts", "cost.service", "cost.deferred"]].sum() / 1e6,
        "storm h": metrics["downtime_h.storm"],
        "lifting h": metrics["downtime_h.lifting"],
        "grid h": metrics["downtime_h.grid"],
    }


def show(title: str, published: pd.DataFrame, ours: dict[str, dict[str, float]]) -> None:
    print(f"{title}\n\n{published.to_string()}\n\n{pd.DataFrame(ours).T.round(2).to_string()}\n")


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    farm, rough, calm = omjax.load("dinwoodie"), read_site(NORTH_SEA), read_site("Horns Rev 3")
    calm.attrs["wind_height_m"] = 90
    cases = {
        "as published, on 58°N 1.5°W": (rough, {}),
        "no weather limits": (rough, NO_WEATHER),
        "on Horns Rev 3": (calm, {}),
        "wave limit of the boats 0.25 m lower": (rough, {"vessels.ctv.wave_limit_m": 1.25}),
        "a tenth of the time on the turbine lost": (rough, {"crew.efficiency": 0.9}),
        "vessels on request leave after one period": (rough, LEAVING),
        "and are ordered at three jobs": (
            rough,
            LEAVING | {f"vessels.{v}.request_threshold": 3 for v in ("field_support", "heavy_lift")},
        ),
    }
    ours = {name: row(farm, *case) for name, case in cases.items()}
    show("Dinwoodie et al. (2015), whose weather from FINO1 is not at hand", DINWOODIE, ours)

    farm = omjax.load(Path(__file__).with_name("iea26.yaml"))
    no_cable = {"failures.export_cable.rate_per_year": 0}
    cases = {
        "as shipped with WOMBAT": (calm, {}),
        "no failures of the export cable": (calm, no_cable),
        "and the jack-up ordered at one job": (calm, no_cable | {"vessels.jack_up.request_threshold": 1}),
    }
    show("IEA Wind Task 26, on Horns Rev 3", IEA, {name: row(farm, *case) for name, case in cases.items()})


if __name__ == "__main__":
    main()
