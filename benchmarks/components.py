"""Half a million designs of each component model, beside blocked NumPy."""

import omjax
from benchmarks import numpy_components
from benchmarks.race import race, random_designs

DRIVE_TRAIN_BOUNDS = {
    "condition_monitoring.components.gearbox.mean_life_years": (4, 30),
    "condition_monitoring.components.gearbox.weibull_shape": (1, 5),
    "condition_monitoring.components.generator.mean_life_years": (8, 40),
    "condition_monitoring.components.main_bearing.mean_life_years": (10, 50),
    "condition_monitoring.detection": (0.5, 0.98),
    "finance.discount_rate": (0.02, 0.1),
}
BLADE_BOUNDS = {
    "blade_inspection.interval_h": (168, 26280),
    "blade_inspection.crack_rate_per_year": (0.002, 0.1),
    "blade_inspection.crack_to_failure_years": (0.1, 5),
    "blade_inspection.instrumented.minor.detection": (0.5, 1),
    "blade_inspection.online.minor.detection": (0.5, 1),
    "finance.discount_rate": (0.02, 0.1),
}
CASES = {"drive-train": DRIVE_TRAIN_BOUNDS, "blades": BLADE_BOUNDS}


def main() -> None:
    for example, bounds in CASES.items():
        farm = omjax.load(example)
        race(farm, random_designs(farm, bounds, 500_000), numpy_components.sweep)


if __name__ == "__main__":
    main()
