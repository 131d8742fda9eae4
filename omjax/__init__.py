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
    from omjax.analysis.best import BestDesigns, best_designs
    from omjax.analysis.calendar import calendar
    from omjax.analysis.calibration import calibrate
    from omjax.analysis.cashflow import cashflow
    from omjax.analysis.compare import compare
    from omjax.analysis.emulating import emulate
    from omjax.analysis.evaluate import evaluate, function
    from omjax.analysis.history import History, history
    from omjax.analysis.pareto import pareto
    from omjax.analysis.sensitivity import sensitivity
    from omjax.analysis.stock_plan import StockPlan, plan_stock
    from omjax.analysis.sweep import sweep
    from omjax.analysis.tuning import Tuned, tune
    from omjax.analysis.turbine_map import turbine_map
    from omjax.analysis.uncertainty import uncertainty
    from omjax.app.server import explore
    from omjax.checking import Checked, check
    from omjax.examples import example_files
    from omjax.importing.imported import Imported
    from omjax.importing.new_farm import new_farm
    from omjax.importing.windio import import_windio
    from omjax.importing.wombat import import_wombat
    from omjax.models.custom import make_model
    from omjax.models.emulator import Emulator, load_emulator
    from omjax.planning.fleet import FleetPlan, plan_fleet
    from omjax.planning.schedule import Replayed, SchedulePlan, plan_schedule
    from omjax.report.drawing import plot
    from omjax.report.example_copy import copy_example
    from omjax.report.page import write_report
    from omjax.report.writing import write_table
    from omjax.scenario import Scenario, load
    from omjax.weather.reading import read_weather
    from omjax.weather.summary import WeatherSummary, describe_weather
    from omjax.weather.synthetic import generate_weather
    from omjax.weather.windows import weather_windows

__all__ = [
    "BestDesigns",
    "Checked",
    "Emulator",
    "FleetPlan",
    "History",
    "Imported",
    "InputError",
    "Notice",
    "Replayed",
    "Scenario",
    "SchedulePlan",
    "StockPlan",
    "Tuned",
    "WeatherSummary",
    "best_designs",
    "calendar",
    "calibrate",
    "cashflow",
    "check",
    "compare",
    "copy_example",
    "describe_weather",
    "emulate",
    "evaluate",
    "example_files",
    "explore",
    "function",
    "generate_weather",
    "history",
    "import_windio",
    "import_wombat",
    "load",
    "load_emulator",
    "make_model",
    "new_farm",
    "pareto",
    "plan_fleet",
    "plan_schedule",
    "plan_stock",
    "plot",
    "read_weather",
    "sensitivity",
    "sweep",
    "tune",
    "turbine_map",
    "uncertainty",
    "weather_windows",
    "write_report",
    "write_table",
]

# JAX and pandas take seconds to import, which `omjax --help` should not wait for.
_MODULES = {
    "Scenario": "scenario",
    "load": "scenario",
    "Checked": "checking",
    "check": "checking",
    "make_model": "models.custom",
    "emulate": "analysis.emulating",
    "Emulator": "models.emulator",
    "load_emulator": "models.emulator",
    "compare": "analysis.compare",
    "evaluate": "analysis.evaluate",
    "function": "analysis.evaluate",
    "History": "analysis.history",
    "history": "analysis.history",
    "calendar": "analysis.calendar",
    "sweep": "analysis.sweep",
    "Tuned": "analysis.tuning",
    "tune": "analysis.tuning",
    "calibrate": "analysis.calibration",
    "pareto": "analysis.pareto",
    "sensitivity": "analysis.sensitivity",
    "uncertainty": "analysis.uncertainty",
    "StockPlan": "analysis.stock_plan",
    "plan_stock": "analysis.stock_plan",
    "FleetPlan": "planning.fleet",
    "plan_fleet": "planning.fleet",
    "Replayed": "planning.schedule",
    "SchedulePlan": "planning.schedule",
    "plan_schedule": "planning.schedule",
    "cashflow": "analysis.cashflow",
    "turbine_map": "analysis.turbine_map",
    "new_farm": "importing.new_farm",
    "Imported": "importing.imported",
    "import_windio": "importing.windio",
    "import_wombat": "importing.wombat",
    "plot": "report.drawing",
    "write_report": "report.page",
    "read_weather": "weather.reading",
    "weather_windows": "weather.windows",
    "generate_weather": "weather.synthetic",
    "BestDesigns": "analysis.best",
    "best_designs": "analysis.best",
    "explore": "app.server",
    "example_files": "examples",
    "copy_example": "report.example_copy",
    "write_table": "report.writing",
    "WeatherSummary": "weather.summary",
    "describe_weather": "weather.summary",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'omjax' has no attribute {name!r}")
    return getattr(importlib.import_module(f"omjax.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
