"""Availability, cost and energy of offshore farms, for one design or millions.

>>> farm = omjax.load("owez")
>>> omjax.evaluate(farm)["availability"]
>>> omjax.sweep(farm, {"crew.technicians": [9, 12, 15]})
>>> omjax.tune(farm, {"stock.interval_h": (168, 8760)}, minimize="lcoe").values
"""

import importlib
from typing import TYPE_CHECKING, Any

from omjax._version import __version__ as __version__
from omjax.errors import InputError, Notice

if TYPE_CHECKING:
    from omjax.analysis.calibration import calibrate
    from omjax.analysis.compare import compare
    from omjax.analysis.evaluate import evaluate, function
    from omjax.analysis.history import History, history
    from omjax.analysis.pareto import pareto
    from omjax.analysis.sensitivity import sensitivity
    from omjax.analysis.sweep import sweep
    from omjax.analysis.tuning import Tuned, tune
    from omjax.analysis.uncertainty import uncertainty
    from omjax.importing.wombat import Imported, import_wombat
    from omjax.planning.fleet import FleetPlan, plan_fleet
    from omjax.planning.schedule import Replayed, SchedulePlan, plan_schedule
    from omjax.report.analysis_plots import plot
    from omjax.report.page import write_report
    from omjax.scenario import Scenario, load
    from omjax.weather.reading import read_weather
    from omjax.weather.synthetic import generate_weather
    from omjax.weather.windows import weather_windows

__all__ = [
    "FleetPlan",
    "History",
    "Imported",
    "InputError",
    "Notice",
    "Replayed",
    "Scenario",
    "SchedulePlan",
    "Tuned",
    "calibrate",
    "compare",
    "evaluate",
    "function",
    "generate_weather",
    "history",
    "import_wombat",
    "load",
    "pareto",
    "plan_fleet",
    "plan_schedule",
    "plot",
    "read_weather",
    "sensitivity",
    "sweep",
    "tune",
    "uncertainty",
    "weather_windows",
    "write_report",
]

# JAX and pandas take seconds to import, which `omjax --help` should not wait for.
_MODULES = {
    "Scenario": "scenario",
    "load": "scenario",
    "compare": "analysis.compare",
    "evaluate": "analysis.evaluate",
    "function": "analysis.evaluate",
    "History": "analysis.history",
    "history": "analysis.history",
    "sweep": "analysis.sweep",
    "Tuned": "analysis.tuning",
    "tune": "analysis.tuning",
    "calibrate": "analysis.calibration",
    "pareto": "analysis.pareto",
    "sensitivity": "analysis.sensitivity",
    "uncertainty": "analysis.uncertainty",
    "FleetPlan": "planning.fleet",
    "plan_fleet": "planning.fleet",
    "Replayed": "planning.schedule",
    "SchedulePlan": "planning.schedule",
    "plan_schedule": "planning.schedule",
    "Imported": "importing.wombat",
    "import_wombat": "importing.wombat",
    "plot": "report.analysis_plots",
    "write_report": "report.page",
    "read_weather": "weather.reading",
    "weather_windows": "weather.windows",
    "generate_weather": "weather.synthetic",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'omjax' has no attribute {name!r}")
    return getattr(importlib.import_module(f"omjax.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
