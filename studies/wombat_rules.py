"""What each of WOMBAT's working practices is worth in its own projects: python -m studies.wombat_rules"""

import warnings
from collections.abc import Iterator
from typing import Any

import pandas as pd

import omjax
from studies.long_series import read_site
from studies.wombat_imports import PROJECTS, imported
from studies.wombat_runs import one_history

_DINWOODIE = PROJECTS["Dinwoodie"]
_BY_BOAT, _BY_CHARTER = ("reset", "minor", "medium"), ("major", "replacement")
_CHARTERED = ("field_support", "heavy_lift")
# Its port and its turbines are all in one place. Each boat has one crew, of whatever size.
_MATCHING = {
    "site.distance_km": 0,
    "site.spacing_km": 0,
    "crew.minimum_work_h": 0.5,
    "crew.jobs_per_shift": None,
    "crew.unfinished_first": True,
    "vessels.ctv.passengers": 1,
    "vessels.ctv.teams": 1,
    "vessels.ctv.sails": "shift_start",
    "vessels.heavy_lift.charter_h": 720,
    "service.annual.technicians": 1,
    "service.annual.stays_stopped": True,
    "service.annual.first_due_h": 8760,
    **{f"failures.{name}.technicians": 1 for name in _BY_BOAT},
    **{f"failures.{name}.priority": place for place, name in enumerate(reversed(_BY_BOAT), 1)},
    **{f"failures.{name}.technicians": 0 for name in _BY_CHARTER},
    **{f"failures.{name}.one_window": False for name in _BY_CHARTER},
    **{f"vessels.{name}.count": 1 for name in _CHARTERED},
    **{f"vessels.{name}.request_threshold": 3 for name in _CHARTERED},
    **{f"vessels.{name}.renews": False for name in _CHARTERED},
    **{f"vessels.{name}.finishes_job": True for name in _CHARTERED},
    "simulation": {"histories": 256, "first_year": 2003},
}


def matching_farm() -> omjax.Scenario:
    """The example `dinwoodie`, with WOMBAT's crews, practices and charters. Making it needs no WOMBAT."""
    return omjax.load("dinwoodie").replace(_MATCHING)


def alpha_ventus() -> pd.DataFrame:
    """The case's weather. WOMBAT holds wind limits against the series as it is."""
    weather = read_site("Alpha Ventus")
    weather.attrs["wind_height_m"] = 10
    return weather


def run_wombat() -> tuple[float, float]:
    """The availability of one history of the case as it ships, and the seconds that it took, set-up aside."""
    with one_history(*_DINWOODIE) as (metrics, seconds):
        return metrics.time_based_availability("project", "windfarm").iloc[0, 0], seconds


def undone(farm: omjax.Scenario) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each practice of an imported farm, with the changes that take it away."""
    jobs = [f"{section}.{name}" for section in ("failures", "service") for name in getattr(farm, section)]
    boat = farm.vessels["ctv"]
    yield (
        "one team to a boat, not four",
        {
            "vessels.ctv.teams": 4,
            "vessels.ctv.passengers": 4 * boat.passengers,
            "crew.technicians": 4 * farm.crew.technicians,
        },
    )
    yield "stays_stopped", {f"{job}.stays_stopped": False for job in jobs}
    yield "sails: shift_start", {f"vessels.{name}.sails": "any_time" for name in farm.vessels}
    yield "unfinished_first", {"crew.unfinished_first": False}
    yield "finishes_job", {f"vessels.{name}.finishes_job": False for name in farm.vessels}


def worth(farm: omjax.Scenario) -> dict[str, float]:
    """The points of availability that each practice costs, with the others in place."""
    base = omjax.evaluate(farm)["availability"]
    return {name: 100 * (omjax.evaluate(farm.replace(keys))["availability"] - base) for name, keys in undone(farm)}


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    print("The points of availability that each practice costs")
    print(pd.DataFrame({name: worth(imported(*project)) for name, project in PROJECTS.items()}).round(2), end="\n\n")
    matching = omjax.evaluate(matching_farm(), model="simulation", weather=alpha_ventus())["availability"]
    as_imported = omjax.evaluate(imported(*_DINWOODIE))["availability"]
    print(f"The farm of the benchmarks has {matching:.2%}, and the imported case {as_imported:.2%}.")


if __name__ == "__main__":
    main()
