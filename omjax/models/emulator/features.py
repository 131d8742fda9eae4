"""From a scenario to what the networks see. It works on tracers, and on NumPy's columns of designs."""

import math
from types import ModuleType
from typing import Any

from omjax.models.emulator.form import KNOTS, Form, Input
from omjax.scenario import Scenario
from omjax.scenario.paths import OTHER_PATHS
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax.scenario.section import Range

_WIDEST_RATIO = 100
_ROUNDING = 1e-6


def input_of(path: str, low: float, high: float, valid: Range) -> Input:
    """Most inputs act by their ratios, and a share near 1 by those of what it lacks."""
    if valid.share and high < 1 and 1 - low > 10 * (1 - high):
        pole = 1.0
    else:
        pole = 0.0 if 0 < high <= _WIDEST_RATIO * low else low - ((high - low) / 8 or 1.0)
    return Input(path, float(low), float(high), valid.whole, pole)


def value_at(scenario: Scenario, path: str) -> Any:
    """The number, however the scenario gives it."""
    *parents, key = OTHER_PATHS.get(path, path).split(".")
    section: Any = scenario
    for parent in parents:
        section = section[parent] if isinstance(section, dict) else getattr(section, parent)
    if (value := getattr(section, key)) is not None:
        return value
    if key in section._synonyms and (other := getattr(section, section._synonyms[key])) is not None:
        return HOURS_PER_YEAR / other
    return 1.0 if key == "count" and not section.is_chartered else math.nan


def travel_share(scenario: Scenario, vessel: str) -> Any:
    """Of a shift, for a vessel that commutes."""
    assert scenario.site and scenario.crew
    return 2 * scenario.vessels[vessel].voyage_h(scenario.site.commute_km) / scenario.crew.shift_h


def is_within(one: Input, value: Any) -> Any:
    """A bound that was rounded to single precision still is."""
    return (value >= one.low - _ROUNDING * abs(one.low)) & (value <= one.high + _ROUNDING * abs(one.high))


def features(form: Form, scenario: Scenario, xp: ModuleType) -> tuple[Any, Any]:
    """Each input from -1 to 1, and its place along the knots of its curve, both along the first axis."""
    values = [value_at(scenario, one.path) for one in form.inputs]
    values += [travel_share(scenario, one.path) for one in form.voyages]
    units, places = [], []
    for one, value in zip((*form.inputs, *form.voyages), values, strict=True):
        span = math.log((one.high - one.pole) / (one.low - one.pole)) or 1.0
        units.append(xp.log((value - one.pole) / (one.low - one.pole)) / span)
        knots_each = (KNOTS - 1) // max(one.high - one.low, 1) if one.whole else 0
        places.append((value - one.low) * knots_each if knots_each else units[-1] * (KNOTS - 1))
    return 2 * xp.stack(xp.broadcast_arrays(*units)) - 1, xp.stack(xp.broadcast_arrays(*places))
