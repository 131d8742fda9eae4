"""NetCDF grids, in which each point's values tell which point it is."""

import json
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import omjax
from omjax.errors import collected_notices
from omjax.models.site_weather import SiteWeather

TIMES = pd.date_range("2020-01-01", periods=3, freq="h")
SITE = {"latitude": 54.1, "longitude": -0.1}


def grid(longitudes=(359.0, 359.5, 0.0, 0.5), land=()):
    """The wave height is the latitude less 52 m, and the wind is 10 m/s more than the longitude."""
    axes = {"time": TIMES, "latitude": [55.0, 54.5, 54.0], "longitude": list(longitudes)}
    ones = xr.DataArray(np.ones([len(axis) for axis in axes.values()]), axes)
    east = (ones["longitude"] + 180) % 360 - 180
    waves = ones * (ones["latitude"] - 52)
    for latitude, longitude in land:
        waves.loc[:, latitude, longitude] = np.nan
    return xr.Dataset({"swh": waves, "u10": ones * (10 + east), "v10": 0 * ones})


@pytest.fixture
def read(noting, tmp_path):
    def read(dataset, engine="h5netcdf", **options):
        dataset.to_netcdf(tmp_path / "w.nc", engine=engine)
        hours, notices = noting(tmp_path / "w.nc", **options)
        return hours.iloc[0, :2].tolist(), notices

    return read


@pytest.mark.parametrize("engine", ["h5netcdf", "scipy"])
def test_the_nearest_point_is_read_and_named(read, engine):
    # 0.1° is 11.1 km to the north, and cos 54° of that to the east.
    values, notices = read(grid(), engine, **SITE)
    assert values == [2, 10] and "latitude 54, longitude 0, 12.9 km from the site" in notices
    assert read(grid(), engine, latitude=54.9, longitude=-0.9)[0] == [3, 9]


def test_land_is_passed_by(read):
    assert read(grid(land=[(54, 0)]), **SITE)[0] == [2, 9.5]
    wind = grid(land=[(54, 0)]).assign(lsm=lambda data: data["swh"].isnull() * 1.0).drop_vars("swh")
    assert read(wind, **SITE)[0][0] == 9.5


def test_curved_grids_and_lists_of_stations(read):
    flat = grid().stack(station=["latitude", "longitude"]).reset_index("station")
    assert read(flat, **SITE)[0] == [2, 10]
    north, east = xr.broadcast(grid()["latitude"], grid()["longitude"])
    curved = grid().assign_coords(lat=north, lon=east).drop_vars(["latitude", "longitude"])
    assert read(curved.rename(latitude="y", longitude="x"), **SITE)[0] == [2, 10]


def test_in_an_archive_the_wind_is_taken_where_the_waves_are(noting, tmp_path):
    data = grid(land=[(54, 0)])
    with zipfile.ZipFile(tmp_path / "era5.zip", "w") as archive:
        for name in data:
            data[[name]].to_netcdf(tmp_path / "one.nc", engine="h5netcdf")
            archive.write(tmp_path / "one.nc", f"{name}.nc")
    assert noting(tmp_path / "era5.zip", **SITE).hours.iloc[0].tolist() == [2, 9.5, 270]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "latitudes 54 to 55 and longitudes -1 to 0.5. Give the site's, as latitude="),
        ({"latitude": 54}, "longitude: it is missing"),
        ({"latitude": 95, "longitude": 0}, "latitude: 95 is out of range"),
        ({"latitude": 0, "longitude": 54}, "km from its nearest point"),
    ],
)
def test_a_position_that_is_missing_or_outside_is_refused(read, options, message):
    with pytest.raises(omjax.InputError, match=message):
        read(grid(), **options)


def test_any_variable_can_be_named(read):
    swell = grid().assign(shts=lambda data: (data["swh"] / 2).assign_attrs(long_name="Significant height of swell"))
    assert read(swell, columns={"wave_height_m": "shts"}, **SITE)[0] == [1, 10]


def test_flags_are_applied_as_the_file_explains_them(noting, tmp_path):
    meanings = {"flag_values": [0, 1, 2], "flag_meanings": "good not_evaluated bad"}
    variables = {
        "waveHs": ("time", [1.0, 9, 3], {"ancillary_variables": "mark"}),
        "mark": ("time", [0, 2, 1], meanings),
    }
    xr.Dataset(variables, {"time": TIMES}).to_netcdf(tmp_path / "w.nc", engine="h5netcdf")
    assert noting(tmp_path / "w.nc").hours["wave_height_m"].tolist() == [1, 2, 3]


def test_commands_and_scenarios_take_a_position(run, owez):
    grid().to_netcdf("w.nc", engine="h5netcdf")
    assert "--latitude DEGREES and --longitude DEGREES" in run("weather w.nc", 2).stderr
    summary = json.loads(run("weather w.nc --latitude 54.4 --longitude -0.6 --json").stdout)
    assert summary["columns"]["wave_height_m"]["mean"] == 2.5
    owez.replace({"site.weather": {"file": Path("w.nc").resolve(), **SITE}}).save("farm.yaml")
    with collected_notices():
        assert SiteWeather(omjax.load("farm.yaml"), None).given.values("wave_height_m").tolist() == [2, 2, 2]


def test_a_direction_for_each_frequency_is_left_out(read):
    by_frequency = (("time", "frequency"), np.ones((3, 4)), {"long_name": "mean wave direction"})
    assert read(grid().assign(th1m=by_frequency), **SITE)[0] == [2, 10]
