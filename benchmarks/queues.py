"""A million designs of each queue model at 100 turbines beside blocked NumPy, and the cost of larger farms."""

import functools
import warnings

import omjax
from benchmarks import numpy_team_queue, numpy_vessel_queue
from benchmarks.race import in_turns, race, random_designs, seconds

VESSEL_FARM = omjax.load("huang").replace({"farm.turbines": 100, "crew.technicians": 40})
VESSEL_BOUNDS = {
    "farm.failure_factor": (0.5, 2),
    "vessels.small_boat.count": (1, 12),
    "vessels.supply_boat.count": (1, 6),
    "site.access.good_days": (0.4, 1),
    "site.access.closed_season_h": (0, 3000),
    "site.distance_km": (10, 60),
}
TEAM_FARM = (
    omjax.load("besnard")
    .alternative("onshore_ctv2_helicopter")
    .replace({"site.wind": {"weibull_scale_m_s": 11}, "farm.power_curve": {3: 0, 11: 5000, 25: 5000}})
)
TEAM_BOUNDS = {
    "farm.failure_factor": (0.5, 2),
    "crew.technicians": (6, 36),
    "vessels.ctv.count": (1, 3),
    "vessels.ctv.wave_limit_m": (1.25, 2.5),
    "site.distance_km": (10, 80),
    "crew.efficiency": (0.7, 1),
}
_FLEET = ("crew.technicians", "vessels.ctv.count", "vessels.small_boat.count", "vessels.supply_boat.count")
_SIZES = (100, 500, 1000, 5000)


def growth(farm: omjax.Scenario, bounds: dict[str, tuple[float, float]]) -> None:
    """The time of a sweep as the farm grows. The fleet grows with it, from far too small to ample."""
    runs = {}
    for turbines in _SIZES:
        grown = {p: (low, high * turbines // 100) if p in _FLEET else (low, high) for p, (low, high) in bounds.items()}
        larger = farm.replace({"farm.turbines": turbines, "crew.technicians": 40 * turbines // 100})
        runs[turbines] = functools.partial(omjax.sweep, larger, random_designs(larger, grown, 262_144))
        seconds(runs[turbines])
    taken_s = in_turns(runs)
    ratios = (f"{taken_s[size] / taken_s[100]:.1f} times at {size:,}" for size in _SIZES[1:])
    print(f"Against 100 turbines, a sweep takes {', '.join(ratios)}.\n")


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    for farm, bounds, baseline in (
        (VESSEL_FARM, VESSEL_BOUNDS, numpy_vessel_queue.sweep),
        (TEAM_FARM, TEAM_BOUNDS, numpy_team_queue.sweep),
    ):
        race(farm, random_designs(farm, bounds, 1_000_000), baseline)
        growth(farm, bounds)


if __name__ == "__main__":
    main()
