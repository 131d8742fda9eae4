"""A windIO turbine, in any of the three ways in which it can give its power."""

import math
from typing import Any

import numpy as np

from omjax.importing.windio.nodes import Node
from omjax.scenario.turbines import AIR_KG_M3

_RAMP_POINTS = 29


def turbine_of(turbine: Node, notes: list[str]) -> dict[str, Any]:
    """Its keys in `farm`, or in one of `farm.types`."""
    performance, name = turbine["performance"], turbine.text("name", "a turbine")
    if "power_curve" in performance:
        speeds = performance["power_curve"]["power_wind_speeds"].numbers()
        kw = np.array(performance["power_curve"]["power_values"].numbers(len(speeds)))
        # The schema gives no unit, and no turbine is rated at 100,000 kW, nor any offshore one at 100 kW.
        unit, factor = (
            ("W", 1e-3) if kw.max(initial=0) > 1e5 else ("kW", 1.0) if kw.max(initial=0) > 100 else ("MW", 1e3)
        )
        notes += [f"Assumed: the power curve of {name} is in {unit}."] * (unit != "W")
        kw = factor * kw
    elif "Cp_curve" in performance:
        speeds, kw = _from_coefficients(turbine)
        notes.append(f"Assumed: air of {AIR_KG_M3} kg/m³, for the power of {name} from its Cp curve.")
    else:
        speeds, kw = _from_ratings(performance)
        notes.append(
            f"Assumed: the power of {name} rises as a cube from cut-in, as in IEA Wind Task 37's case studies."
        )
    if not len(kw) or not kw.max() > 0:
        raise performance.error("the power is zero at every wind speed.")
    curve = {round(float(speed), 3): round(max(float(power), 0.0), 1) for speed, power in zip(speeds, kw, strict=True)}
    rating = {"rated_power_kw": performance["rated_power"].number() / 1000} if "rated_power" in performance else {}
    return {"power_curve": curve, "hub_height_m": turbine["hub_height"].number()} | rating


def _from_coefficients(turbine: Node) -> tuple[Any, Any]:
    performance = turbine["performance"]
    speeds = np.array(performance["Cp_curve"]["Cp_wind_speeds"].numbers())
    shares = np.array(performance["Cp_curve"]["Cp_values"].numbers(len(speeds)))
    efficiency = performance["generator_efficiency"].number() if "generator_efficiency" in performance else 1.0
    watts = AIR_KG_M3 / 2 * math.pi * (turbine["rotor_diameter"].number() / 2) ** 2 * shares * speeds**3 * efficiency
    return speeds, np.minimum(
        watts, performance["rated_power"].number() if "rated_power" in performance else np.inf
    ) / 1000


def _from_ratings(performance: Node) -> tuple[Any, Any]:
    cut_in, rated, cut_out = (performance[f"{key}_wind_speed"].number() for key in ("cutin", "rated", "cutout"))
    if not cut_in < rated <= cut_out:
        raise performance.error("the speeds must rise from cutin_wind_speed through the rated one to cut-out.")
    speeds = np.append(np.linspace(cut_in, rated, _RAMP_POINTS), cut_out)
    return speeds, performance["rated_power"].number() / 1000 * np.minimum((speeds - cut_in) / (rated - cut_in), 1) ** 3
