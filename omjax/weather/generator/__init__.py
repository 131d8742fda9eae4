"""Seeded hourly wind and waves that are like those of a real site."""

from omjax.weather.generator.series import generated, north_sea

__all__ = ["generated", "north_sea"]
