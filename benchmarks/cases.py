"""The farm that each model is timed on, the inputs that vary, and the same farm at other sizes."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import omjax
from benchmarks import numpy_components, numpy_storm_cycle, numpy_team_queue, numpy_vessel_queue
from omjax.models.rates import hazard_per_h
from omjax.scenario.paths import parameters
from studies.wombat_rules import alpha_ventus, matching_farm

Bounds = Mapping[str, tuple[float, float]]


class Case(NamedTuple):
    """The inputs reach every kernel, or the compiler would rightly skip some work."""

    farm: omjax.Scenario
    bounds: Bounds
    further: tuple[str, ...]
    """With these, a gradient has ten inputs."""
    count: int
    """The designs of a sweep."""
    baseline: Callable[..., Mapping[str, Any]] | None = None
    """The model written for NumPy. It takes a farm, columns, a type and a block size."""
    weather: Callable[[], pd.DataFrame | None] = lambda: None

    def designs(self, count: int) -> pd.DataFrame:
        """No two of them share any work."""
        random, known = np.random.default_rng(0), parameters(self.farm)
        columns = {path: random.uniform(*ends, count) for path, ends in self.bounds.items()}
        return pd.DataFrame({p: c.round().astype(int) if known[p].range.whole else c for p, c in columns.items()})

    def with_ten_inputs(self) -> "Case":
        """The further ones range a tenth below their values."""
        known = parameters(self.farm)
        return self._replace(
            bounds={**self.bounds, **{p: (0.9 * known[p].value, known[p].value) for p in self.further}}
        )

    def with_ten_times_the_turbines(self) -> "Case":
        """Technicians and vessels grow too, in a sweep from far too few to ample."""
        grown = {
            path: 10 * one.value
            for path, one in parameters(self.farm).items()
            if path.endswith(("turbines", "crew.technicians", ".count")) and one.value
        }
        bounds = {p: (low, 10 * high if p in grown else high) for p, (low, high) in self.bounds.items()}
        return self._replace(farm=self.farm.replace(grown), bounds=bounds)

    def with_classes(self, count: int) -> "Case":
        """Copies of the first, middle and last class of failure, which together fail as often as those three."""
        names = [name for name in self.farm.failures if hazard_per_h(self.farm, name) > 0]
        three = [names[0], names[len(names) // 2], names[-1]]
        copies = {
            name if name not in three[:place] else f"{name}_{place}": name
            for place, name in enumerate(three * (count // 3))
        }
        failures = {
            copy: (
                self.farm.failures[name].model_dump(exclude_unset=True, exclude_none=True, exclude={"mtbf_h"})
                | {"rate_per_year": 8760 * hazard_per_h(self.farm, name) * 3 / count}
            )
            for copy, name in copies.items()
        }
        users = {
            f"stock.parts.{name}.used_by": {c: share for of, share in part.needed_by for c in copies if copies[c] == of}
            for name, part in (self.farm.stock.parts if self.farm.stock else {}).items()
        }
        farm = self.farm.replace({"components": None, "failures": failures} | users)
        return self._replace(farm=farm, bounds={p: ends for p, ends in self.bounds.items() if p in parameters(farm)})

    def with_years(self, years: int) -> "Case":
        """Another life."""
        (path,) = (path for path, one in parameters(self.farm).items() if path.count(".") == 1 and ".life_y" in path)
        return self._replace(farm=self.farm.replace({path: years}))


_DAILY = Case(
    matching_farm(),
    {
        "farm.failure_factor": (0.5, 2),
        "crew.technicians": (2, 6),
        "vessels.ctv.count": (2, 6),
        "vessels.ctv.wave_limit_m": (1, 2.5),
        "vessels.heavy_lift.charter_h": (240, 1200),
    },
    (
        *("crew.efficiency", "failures.minor.repair_h", "failures.replacement.repair_h"),
        *("vessels.heavy_lift.wave_limit_m", "service.annual.duration_h"),
    ),
    4096,
    weather=alpha_ventus,
)

CASES = {
    "storm-cycle": Case(
        omjax.load("owez").replace({"vessels.helicopter.count": 1}),
        {
            "farm.failure_factor": (0.5, 2),
            "crew.technicians": (6, 30),
            "vessels.boat.wave_limit_m": (1, 2.5),
            "site.distance_km": (10, 60),
            "stock.interval_h": (168, 8760),
            "stock.availability": (0.9, 0.9999),
        },
        ("vessels.jack_up.mobilisation_h", "failures.lifting.repair_h", "crew.efficiency", "finance.discount_rate"),
        1_000_000,
        numpy_storm_cycle.sweep,
    ),
    "vessel-queue": Case(
        omjax.load("huang").replace({"farm.turbines": 100, "crew.technicians": 40}),
        {
            "farm.failure_factor": (0.5, 2),
            "vessels.small_boat.count": (1, 12),
            "vessels.supply_boat.count": (1, 6),
            "site.access.good_days": (0.4, 1),
            "site.access.closed_season_h": (0, 3000),
            "site.distance_km": (10, 60),
        },
        ("crew.efficiency", "failures.small_parts.repair_h", "components.blade.rate_per_year", "finance.discount_rate"),
        1_000_000,
        numpy_vessel_queue.sweep,
    ),
    "team-queue": Case(
        omjax.load("besnard")
        .alternative("onshore_ctv2_helicopter")
        .replace({"site.wind": {"weibull_scale_m_s": 11}, "farm.power_curve": {3: 0, 11: 5000, 25: 5000}}),
        {
            "farm.failure_factor": (0.5, 2),
            "crew.technicians": (6, 36),
            "vessels.ctv.count": (1, 3),
            "vessels.ctv.wave_limit_m": (1.25, 2.5),
            "site.distance_km": (10, 80),
            "crew.efficiency": (0.7, 1),
        },
        ("failures.minor.repair_h", "failures.major.repair_h", "service.annual.duration_h", "finance.discount_rate"),
        1_000_000,
        numpy_team_queue.sweep,
    ),
    "backlog": _DAILY,
    "operations": Case(
        omjax.load("opera").replace({"operations.grouping": "sequence"}),
        {
            "farm.failure_factor": (0.5, 2),
            "site.distance_km": (5, 40),
            "failures.turbine.interval_h": (8000, 20000),
            "failures.generator.wave_limit_m": (1.25, 2.5),
            "operations.group_size": (1, 8),
        },
        (
            *("failures.structure.repair_h", "failures.turbine.detection", "vessels.workboat.speed_km_h"),
            *("vessels.tug.day_rate", "finance.discount_rate"),
        ),
        262_144,
    ),
    "condition-monitoring": Case(
        omjax.load("drive-train"),
        {
            "condition_monitoring.components.gearbox.mean_life_years": (4, 30),
            "condition_monitoring.components.gearbox.weibull_shape": (1, 5),
            "condition_monitoring.components.generator.mean_life_years": (8, 40),
            "condition_monitoring.components.main_bearing.mean_life_years": (10, 50),
            "condition_monitoring.detection": (0.5, 0.98),
            "finance.discount_rate": (0.02, 0.1),
        },
        tuple(
            f"condition_monitoring.{key}"
            for key in ("investment", "damage_share", "mean_power_kw", "components.gearbox.failure_cost")
        ),
        500_000,
        numpy_components.sweep,
    ),
    "blade-inspection": Case(
        omjax.load("blades"),
        {
            "blade_inspection.interval_h": (168, 26280),
            "blade_inspection.crack_rate_per_year": (0.002, 0.1),
            "blade_inspection.crack_to_failure_years": (0.1, 5),
            "blade_inspection.instrumented.minor.detection": (0.5, 1),
            "blade_inspection.online.minor.detection": (0.5, 1),
            "finance.discount_rate": (0.02, 0.1),
        },
        tuple(
            f"blade_inspection.{key}"
            for key in ("lightning_rate_per_year", "failure_cost", "failure_h", "instrumented.advanced.detection")
        ),
        500_000,
        numpy_components.sweep,
    ),
}
