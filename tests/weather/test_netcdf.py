import sys
import zipfile

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import omjax

TIMES = pd.date_range("2020-01-01", periods=3, freq="h")


def point(variables, time="time", **coordinates):
    dimensions = (time, "latitude", "longitude")
    data = {name: (dimensions, np.reshape(values, (3, 1, 1)), attrs) for name, (values, attrs) in variables.items()}
    return xr.Dataset(data, {time: TIMES, "latitude": [54.0], "longitude": [6.5]} | coordinates)


def era5(time="valid_time"):
    wind = {"units": "m s**-1"}
    return point(
        {
            "u10": ([3.0, 0, -5], wind | {"long_name": "10 metre U wind component"}),
            "v10": ([4.0, -2, 0], wind | {"long_name": "10 metre V wind component"}),
            "swh": ([1.0, 2, 3], {"units": "m", "long_name": "Significant height of combined wind waves and swell"}),
            "shww": ([0.5] * 3, {"units": "m", "long_name": "Significant height of wind waves"}),
            "pp1d": ([7.0, 8, 9], {"units": "s", "long_name": "Peak wave period"}),
            "tp": ([0.001] * 3, {"units": "m", "long_name": "Total precipitation"}),
            "mwp": ([5.0] * 3, {"units": "s", "long_name": "Mean wave period"}),
            "mwd": ([10.0, 20, 30], {"units": "Degree true", "long_name": "Mean wave direction"}),
            "mwd1": ([99.0] * 3, {"long_name": "Mean wave direction of first swell partition"}),
        },
        time,
    )


# A wind towards the north-east comes from the south-west.
ERA5 = [[1, 5, 7, 10, 180 + np.degrees(np.arctan(3 / 4))], [2, 2, 8, 20, 0], [3, 5, 9, 30, 90]]


@pytest.fixture
def read(tmp_path):
    def read(dataset, engine="h5netcdf", **options):
        dataset.to_netcdf(tmp_path / "w.nc", engine=engine)
        return omjax.read_weather(tmp_path / "w.nc", **options)

    return read


def test_era5(read):
    frame = read(era5().assign_coords(number=0, expver=("valid_time", ["0001"] * 3)))
    np.testing.assert_allclose(frame, ERA5)
    assert list(frame.index) == list(TIMES.tz_localize("UTC")) and frame.attrs["wind_height_m"] == 10


def test_older_era5_which_is_packed_and_has_two_versions(read):
    whole = era5("time")
    early = whole["time"] < TIMES[2]
    dataset = xr.concat([whole.where(early), whole.where(~early)], "expver")
    dataset["swh"].encoding = {"dtype": "int16", "scale_factor": 0.001, "add_offset": 2.0, "_FillValue": -32767}
    np.testing.assert_allclose(read(dataset, "scipy"), ERA5)


def test_era5_as_a_zip_of_wind_and_waves(tmp_path):
    with zipfile.ZipFile(tmp_path / "download.zip", "w") as archive:
        for name, variables in {"oper.nc": ["u10", "v10"], "wave.nc": ["swh", "pp1d", "mwd"]}.items():
            era5()[variables].to_netcdf(tmp_path / name, engine="h5netcdf")
            archive.write(tmp_path / name, name)
    np.testing.assert_allclose(omjax.read_weather(tmp_path / "download.zip"), ERA5)


def test_era5_at_two_heights_says_which_it_reads(read):
    dataset = era5()
    dataset["u100"], dataset["v100"] = ((dataset[name].dims, 2 * dataset[name].values) for name in ("u10", "v10"))
    with pytest.warns(omjax.Notice, match="that at 10 m was read"):
        assert read(dataset)["wind_speed_m_s"].tolist() == [5, 2, 5]
    dataset["wind"] = dataset["swh"].assign_attrs(long_name="10 metre wind speed", units="m s**-1")
    assert read(dataset, wind_height_m=100)["wind_speed_m_s"].tolist() == [10, 4, 10]


def test_copernicus_marine_model(read):
    period = "sea_surface_wave_period_at_variance_spectral_density_maximum"
    dataset = point(
        {
            "VHM0": (np.float32([1.1, 2, 3]), {"units": "m", "standard_name": "sea_surface_wave_significant_height"}),
            "VHM0_SW1": ([9.0] * 3, {"standard_name": "sea_surface_primary_swell_wave_significant_height"}),
            "VTPK": ([7.0, 8, 9], {"units": "s", "standard_name": period}),
            "VMDR": ([10.0, 20, 30], {"units": "degree", "standard_name": "sea_surface_wave_from_direction"}),
            "VPED": ([0.0] * 3, {"long_name": "Wave principal direction at spectral peak"}),
        }
    )
    assert read(dataset).to_numpy().tolist() == [[1.1, 7, 10], [2, 8, 20], [3, 9, 30]]


def test_copernicus_marine_buoy_with_depths_and_quality_flags(read):
    def at_depth(index, values):
        return ("TIME", "DEPTH"), np.where(np.arange(2) == index, np.c_[values], np.nan)

    variables = {"VHM0": at_depth(1, [1, 25, 3]), "VHM0_QC": at_depth(1, [1, 4, 1]), "WSPD": at_depth(0, [5, 6, 7])}
    with pytest.warns(omjax.Notice, match="1 h of wave_height_m"):
        frame = read(xr.Dataset(variables, {"TIME": TIMES, "DEPH": ("DEPTH", [-4.0, 0.0])}))
    assert frame.to_numpy().tolist() == [[1, 5], [2, 6], [3, 7]] and frame.attrs["wind_height_m"] == 4


def test_ndbc(read):
    dataset = point(
        {
            "wind_spd": ([5.0, 6, 7], {"units": "meters/second", "long_name": "Wind Speed"}),
            "gust": ([9.0] * 3, {"units": "meters/second", "long_name": "Wind Gust Speed"}),
            "wave_height": ([1.0, 2, 3], {"units": "meters", "long_name": "Significant Wave Height"}),
            "dominant_wpd": ([7.0, 8, 9], {"units": "seconds", "long_name": "Dominant Wave Period"}),
            "average_wpd": ([4.0] * 3, {"units": "seconds", "long_name": "Average Wave Period"}),
            "wind_dir": ([99, 100, 101], {"units": "degrees_true", "long_name": "Wind Direction"}),
        }
    )
    assert read(dataset).to_numpy().tolist() == [[1, 5, 7, 99], [2, 6, 8, 100], [3, 7, 9, 101]]


def test_a_grid_is_refused(read):
    with pytest.raises(omjax.InputError, match="has 2 latitude values at each time, and omjax needs one point"):
        read(xr.concat([era5(), era5()], "latitude"))


def test_a_missing_extra_is_named(tmp_path, monkeypatch):
    era5().to_netcdf(tmp_path / "w.nc", engine="h5netcdf")
    monkeypatch.setitem(sys.modules, "xarray", None)
    with pytest.raises(omjax.InputError, match=r"pip install 'omjax\[netcdf\]'"):
        omjax.read_weather(tmp_path / "w.nc")
