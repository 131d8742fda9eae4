"""The weather that a function is given, with what its caller says of the file."""

from collections.abc import Mapping
from typing import Any

from omjax.errors import InputError, quoted, suggestion
from omjax.weather.reading import Options, WeatherSource, read_record
from omjax.weather.record import Record

_OPTIONS = ("columns", "units", "day_order", "time_zone", "wind_height_m", "missing", "latitude", "longitude")


def record_of(source: WeatherSource, reading: Mapping[str, Any] | None) -> Record:
    """The series, read with the options of `read_weather` that `reading` holds."""
    if not isinstance(reading, Mapping | None):
        raise InputError('reading: expected the options of read_weather by name, such as {"day_order": "dmy"}.')
    if unknown := [str(name) for name in reading or () if name not in _OPTIONS]:
        raise InputError(*(f"reading: there is no option {quoted(n)}. {suggestion(n, _OPTIONS)}" for n in unknown))
    return read_record(source, Options.checked("reading", **(reading or {})))
