"""Reading the weather files that people have."""

from omjax.weather.reading.options import Options
from omjax.weather.reading.reader import NORTH_SEA, WeatherSource, read_record, read_weather

__all__ = ["NORTH_SEA", "Options", "WeatherSource", "read_record", "read_weather"]
