"""WOMBAT's ten-year Dinwoodie case by its own rules, and each kind of job alone: python -m studies.wombat_rules"""

import warnings

import pandas as pd

import omjax
from studies.long_series import read_site
from studies.wombat_runs import one_history

# Its port is at the farm. Each boat has one crew, of whatever size, and serves the worst failure first. A vessel on
# request has its own crew, comes for three jobs, and leaves after one period.
_MATCHING = {
    "site.distance_km": 0,
    "vessels.ctv.passengers": 1,
    "vessels.heavy_lift.charter_h": 720,
    "service.annual.technicians": 1,
    **{f"failures.{name}.technicians": 1 for name in ("reset", "minor", "medium")},
    **{f"failures.{name}.priority": place for place, name in enumerate(("medium", "minor", "reset"), 1)},
    **{f"failures.{name}.technicians": 0 for name in ("major", "replacement")},
    **{f"vessels.{name}.request_threshold": 3 for name in ("field_support", "heavy_lift")},
    **{f"vessels.{name}.renews": False for name in ("field_support", "heavy_lift")},
    "simulation": {"histories": 256, "first_year": 2003},
}
# WOMBAT's case of major repairs alone does not stop the turbines, so it is left out.
_ALONE = {
    "service": "annual_service",
    "reset": "manual_resets",
    "minor": "minor_repairs",
    "medium": "medium_repairs",
    "replacement": "major_replacements",
}


def matching_farm() -> omjax.Scenario:
    """The example `dinwoodie`, with WOMBAT's crews, priorities and charters."""
    return omjax.load("dinwoodie").replace(_MATCHING)


def alpha_ventus() -> pd.DataFrame:
    """The case's weather. WOMBAT holds wind limits against the series as it is."""
    weather = read_site("Alpha Ventus")
    weather.attrs["wind_height_m"] = 10
    return weather


def run_wombat(case: str = "base") -> tuple[float, float]:
    """The availability of one history, and the seconds that it took, set-up aside."""
    with one_history("code_comparison/dinwoodie", f"{case}_100pct_reduction.yaml") as (metrics, seconds):
        return metrics.time_based_availability("project", "windfarm").iloc[0, 0], seconds


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    farm, weather = matching_farm(), alpha_ventus()
    ours = omjax.evaluate(farm, model="simulation", weather=weather)
    print(
        f"All jobs: WOMBAT {run_wombat()[0]:.2%}, ours {ours['availability']:.2%} (P10 {ours['p10.availability']:.2%}, "
        f"P90 {ours['p90.availability']:.2%})."
    )
    for name, case in _ALONE.items():
        others = {f"failures.{other}.rate_per_year": 0 for other in farm.failures if other != name}
        others |= {} if name == "service" else {"service.annual.duration_h": 0}
        alone, theirs = (
            omjax.evaluate(farm.replace(others), weather=weather)["availability"],
            run_wombat(f"{case}_only"),
        )
        print(f"{name} alone: WOMBAT {theirs[0]:.2%}, ours {alone:.2%}, {100 * (alone - theirs[0]):+.2f} points.")


if __name__ == "__main__":
    main()
