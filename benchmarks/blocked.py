"""What the NumPy baselines share."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import integrate

Array = NDArray[Any]

YEAR_H = 8760.0


def in_blocks(
    model: Callable[[dict[str, Array]], Mapping[str, Any]], designs: Mapping[str, Array], dtype: type, size: int
) -> dict[str, Array]:
    """Every metric of every design, in blocks of the given size."""
    count = len(next(iter(designs.values())))
    table: dict[str, Array] = {}
    for start in range(0, count, size):
        rows = slice(start, start + size)
        block = model({path: column[rows].astype(dtype) for path, column in designs.items()})
        table = table or dict(zip(block, np.empty((len(block), count), dtype), strict=True))
        for name, column in block.items():
            table[name][rows] = column
    return table


def possible_energy(s: Any) -> float:
    """MWh a year in the Weibull wind of a scenario."""
    speeds, powers = np.array(s.farm.power_curve).T
    wind, shape = s.site.wind, s.site.wind.weibull_shape
    scale = wind.weibull_scale_m_s * ((s.farm.hub_height_m / wind.height_m) ** wind.shear if wind.height_m else 1.0)
    v = np.linspace(speeds[0], speeds[-1], round(1000 * (speeds[-1] - speeds[0])) + 1)
    density = shape / scale * (v / scale) ** (shape - 1) * np.exp(-((v / scale) ** shape))
    power_kw = integrate.simpson(np.interp(v, speeds, powers) * density, x=v)
    return float(power_kw * YEAR_H / 1000 * s.farm.turbines * s.farm.efficiency)
