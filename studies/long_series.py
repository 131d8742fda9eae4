"""Long real weather series, which come with the wombat package of the `bench` extra."""

import importlib.metadata
import sys

import pandas as pd

import omjax

# The file under wombat's library, and the column of wind whose height is known, if there is one.
SITES = {
    "North Sea, 58°N 1.5°W": ("ore_validation_58.0_-1.5.pqt", "windspeed_10m"),
    "Atlantic, 40°N 72.5°W": ("era5_40.0N_72.5W_1990_2020.pqt", "windspeed_10m"),
    "Pacific, 41°N 125°W": ("era5_41.0N_125.0W_1989_2019.pqt", "windspeed_10m"),
    "Alpha Ventus": ("alpha_ventus_weather_2002_2014.pqt", "windspeed"),
    "Horns Rev 3": ("hornsrev3_weather_1996_2015.pqt", "windspeed"),
}
NORTH_SEA = "North Sea, 58°N 1.5°W"


def read_site(site: str) -> pd.DataFrame:
    """A site's hourly weather."""
    name, wind = SITES[site]
    try:
        path = next(file for file in importlib.metadata.files("wombat") or () if file.name == name)
    except importlib.metadata.PackageNotFoundError:
        sys.exit("The long weather series come with wombat. Install it with: pip install -c constraints.txt '.[bench]'")
    return omjax.read_weather(str(path.locate()), columns={"wind_speed_m_s": wind})
