"""The quantities of a weather series, with their units and the values that nature allows."""

import math
from typing import NamedTuple

from omjax.files.units import SPEEDS

WAVE_HEIGHT = "wave_height_m"
WIND_SPEED = "wind_speed_m_s"
PEAK_PERIOD = "peak_period_s"
WAVE_DIRECTION = "wave_direction_deg"
WIND_DIRECTION = "wind_direction_deg"
WIND_EAST = "wind_east_m_s"
WIND_NORTH = "wind_north_m_s"
POWER = "power_kw"
"""Of one turbine. Only a forecast may have it."""

COLUMNS = (WAVE_HEIGHT, WIND_SPEED, PEAK_PERIOD, WAVE_DIRECTION, WIND_DIRECTION)
"""The columns of a series. The components of the wind are only read."""
DIRECTIONS = (WAVE_DIRECTION, WIND_DIRECTION)
HERTZ = "Hz"
"""A period in this unit is given as its inverse, the frequency."""

LIMIT_HEIGHT_M = 10.0
"""The height at which wind limits hold, and at which wind of unknown height is taken to be."""
SHEAR = 0.1
BAD_FLAGS = (3, 4, 9)
"""The quality flags of Copernicus Marine and IOOS for values that are suspect, bad and missing."""

_LENGTHS = {"m": 1.0, "dm": 0.1, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
_ANGLES = {"deg": 1.0, "rad": 180 / math.pi}


class Quantity(NamedTuple):
    """`units` holds what one of each is in the first, which is that of `low` and `high`."""

    label: str
    units: dict[str, float]
    low: float
    high: float
    rare: float = math.inf
    """A lone value of all nines above this is a code for a missing value, though it could be physical."""
    means: tuple[float, float] = (-math.inf, math.inf)
    """No site has a mean outside these, so one suggests another unit or another quantity."""

    @property
    def unit(self) -> str:
        """The unit of the series."""
        return next(iter(self.units))


QUANTITIES = {
    WAVE_HEIGHT: Quantity("wave height", _LENGTHS, 0, 30, 9, (0.02, 5)),
    WIND_SPEED: Quantity("wind speed", SPEEDS, 0, 85, 40, (1, 15)),
    PEAK_PERIOD: Quantity("peak period", {"s": 1.0, HERTZ: 1.0}, 0, 40),
    WAVE_DIRECTION: Quantity("wave direction", _ANGLES, -180, 360),
    WIND_DIRECTION: Quantity("wind direction", _ANGLES, -180, 360),
    WIND_EAST: Quantity("eastward wind", SPEEDS, -85, 85, 40),
    WIND_NORTH: Quantity("northward wind", SPEEDS, -85, 85, 40),
}
