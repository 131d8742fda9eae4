"""A million designs of the whole storm-cycle model: `omjax.sweep` beside blocked NumPy."""

import omjax
from benchmarks import numpy_storm_cycle
from benchmarks.race import race, random_designs

FARM = omjax.load("owez").replace({"vessels.helicopter.count": 1})
BOUNDS = {
    "farm.failure_factor": (0.5, 2),
    "crew.technicians": (6, 30),
    "vessels.boat.wave_limit_m": (1, 2.5),
    "site.distance_km": (10, 60),
    "stock.interval_h": (168, 8760),
    "stock.availability": (0.9, 0.9999),
}

if __name__ == "__main__":
    race(FARM, random_designs(FARM, BOUNDS, 1_000_000), numpy_storm_cycle.sweep)
