"""What the operations model settles before it is traced: the waits, the energy, and the sizes of its arrays."""

import dataclasses
from dataclasses import dataclass
from typing import Any, NamedTuple

import jax
import numpy as np

from omjax.models.model import Setting, seed_bits
from omjax.models.operations.access import Measured, has_limits, measure
from omjax.models.operations.grids import grids_for
from omjax.models.operations.layout import rows_of
from omjax.models.operations.reach import check_reach
from omjax.models.output import PowerTable, power_table
from omjax.models.site_weather import WindHeight
from omjax.models.years import Years
from omjax.scenario import Scenario
from omjax.scenario.paths import sections, with_values
from omjax_kernels.reliability.renewals import Shared

_HARDER_WHEN_LOW = ("speed_km_h", "limit_m", "limit_m_s", "accessibility", "efficiency", "shift_h", ".count")


class Sizes(NamedTuple):
    """Each is enough for every design of the run."""

    years: Years
    periods: tuple[int, ...]
    has_capex: bool


@jax.tree_util.register_dataclass
@dataclass(frozen=True)
class Tables:
    """`waits` is None if no operation has a weather limit."""

    sizes: Sizes = dataclasses.field(metadata={"static": True})
    shared: list[Shared | None]
    waits: Measured | None
    power: PowerTable | None
    seed: Any

    @property
    def wind_height(self) -> WindHeight | None:
        """That of the wind which limits access, if any does."""
        return self.waits.wind_height if self.waits else None


def tabulate(setting: Setting) -> Tables:
    """Measure the user's series, or else the built-in one."""
    scenario, weather, waits = setting.scenario, setting.weather, None
    record = None
    if any(has_limits(scenario, row) for row in rows_of(scenario)):
        record = weather.given or weather.stand_in("weather series")
        waits = measure(setting, record)
    check_reach(*_corners(setting, _HARDER_WHEN_LOW), waits, record.name if record else "")
    is_open = all(map(np.array_equal, jax.tree.leaves(setting.lowest), jax.tree.leaves(setting.highest)))
    grids = grids_for([*_corners(setting, ("mtbf_h",)), *_corners(setting, ("mtbf_h", "interval_h"))], is_open)
    return Tables(
        _sizes(setting, grids.periods),
        grids.shared,
        waits,
        power_table(scenario, weather, weather.given),
        seed_bits(setting.seed),
    )


def _corners(setting: Setting, low: tuple[str, ...]) -> tuple[Scenario, Scenario]:
    """The design with the paths that end so at their lowest and all others at their highest, and the opposite one."""

    def mixed(usual: Scenario, other: Scenario) -> Scenario:
        given = ((".".join((*keys, key)), value) for keys, section in sections(other) for key, value in section)
        return with_values(usual, {path: value for path, value in given if path.endswith(low) and value is not None})

    return mixed(setting.highest, setting.lowest), mixed(setting.lowest, setting.highest)


def _sizes(setting: Setting, periods: tuple[int, ...]) -> Sizes:
    least, most = setting.lowest, setting.highest
    assert least.farm and most.farm and least.finance
    return Sizes(Years.between(least.farm.life_years, most.farm.life_years), periods, has_capex=least.finance.capex > 0)
