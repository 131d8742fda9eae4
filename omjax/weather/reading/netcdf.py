"""NetCDF files of one point, from ERA5, Copernicus Marine, NDBC and others that follow the CF conventions."""

import io
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from omjax.errors import InputError
from omjax.weather.quantities import BAD_FLAGS, QUANTITIES
from omjax.weather.reading.names import Meaning, meaning_of
from omjax.weather.reading.sheet import Sheet, distinct

if TYPE_CHECKING:
    import xarray as xr

_HEIGHTS = ("height", "heightAboveGround", "z", "level")


def sheet_of_netcdf(data: bytes, name: str) -> Sheet:
    """A column for each variable that runs along time."""
    dataset = _open(data, name)
    clocks = [v for v in dataset.variables.values() if v.dtype.kind == "M" and np.squeeze(v.values).ndim <= 1]
    if not clocks:
        raise InputError(f"{name}: it has no time axis in the standard calendar.")
    wanted = {axis for v in dataset.data_vars.values() if _meaning(v).kind for axis in v.dims}
    clock = max(clocks, key=lambda variable: (bool(wanted & set(variable.dims)), variable.size, variable.ndim))
    axis = max(clock.sizes, key=clock.sizes.__getitem__, default=None)
    columns: list[tuple[str, Any, Meaning]] = [("time", np.ravel(clock.values), Meaning("time"))]
    for variable in dataset.data_vars.values():
        if axis in variable.dims and variable.dtype.kind in "iuf":
            columns += _columns(dataset, variable, axis, name)
    names = distinct(label for label, _, _ in columns)
    cells = pd.DataFrame(dict(zip(names, (values for _, values, _ in columns), strict=True)))
    meanings = dict(zip(names, (meaning for _, _, meaning in columns), strict=True))
    return Sheet(name, cells.set_axis(pd.RangeIndex(1, len(cells) + 1)), given=meanings)


def _open(data: bytes, name: str) -> "xr.Dataset":
    engine = "scipy" if data.startswith(b"CDF") else "h5netcdf"
    try:
        import h5netcdf  # noqa: F401
        import xarray as xr
    except ImportError:
        raise InputError(f"{name}: NetCDF needs an extra. Install it with: pip install 'omjax[netcdf]'") from None
    try:
        if engine == "h5netcdf" and (outside := _stored_outside(data)):
            raise ValueError(f"{outside} is stored in another file, which is not opened")
        with warnings.catch_warnings(action="ignore"):
            return xr.open_dataset(io.BytesIO(data), engine=engine, decode_timedelta=False)
    except (OSError, ValueError, TypeError, LookupError, OverflowError) as error:
        raise InputError(f"{name}: cannot be read as NetCDF, so it may be damaged: {error}") from None


def _stored_outside(data: bytes) -> str | None:
    """HDF5 can take a variable's bytes from any file on the machine."""
    import h5py

    with h5py.File(io.BytesIO(data)) as file:

        def linked(name: str, link: object) -> str | None:
            return name if isinstance(link, h5py.ExternalLink) else None

        def stored(name: str, item: object) -> str | None:
            return name if isinstance(item, h5py.Dataset) and (item.external or item.is_virtual) else None

        return file.visititems_links(linked) or file.visititems(stored)


def _meaning(variable: "xr.DataArray") -> Meaning:
    """What the variable's name says, filled in and checked by its descriptions."""
    texts = variable.name, variable.attrs.get("standard_name", ""), variable.attrs.get("long_name", "")
    meanings = [meaning_of(str(text)) for text in texts]
    known = [meaning for meaning in meanings if meaning.kind in QUANTITIES]
    unit = meaning_of(f"x ({str(variable.attrs.get('units', '')).replace('_', ' ')})")
    if not known or any(meaning.ruled_out for meaning in meanings):
        known = [Meaning(None)]
    return next((meaning for meaning in known if not meaning.may_be_east), known[0])._replace(
        unit=unit.unit,
        factor=unit.factor,
        strange=unit.strange,
        height_m=next((meaning.height_m for meaning in known if meaning.height_m), None),
        towards=any(meaning.towards for meaning in known),
    )


def _columns(
    dataset: "xr.Dataset", variable: "xr.DataArray", axis: Any, name: str
) -> Iterator[tuple[str, Any, Meaning]]:
    label, meaning = str(variable.name), _meaning(variable)
    for flags in (f"{label}_QC", f"{label}_qc_agg"):
        if flags in dataset:
            variable = variable.where(~dataset[flags].isin(BAD_FLAGS))
    level = next((key for key in _HEIGHTS if key in variable.coords and variable[key].ndim <= 1), None)
    if level and level in variable.dims and str(meaning.kind).startswith("wind"):
        for height_m in variable[level].values.tolist():
            values = _at_one_point(variable.sel({level: height_m}), axis, name)
            yield f"{label} at {height_m:g} m", values, meaning._replace(height_m=height_m)
    elif meaning.kind or variable.size == variable.sizes[axis]:
        height_m = meaning.height_m or _sensor_height(dataset, variable, level)
        yield label, _at_one_point(variable, axis, name), meaning._replace(height_m=height_m)


def _sensor_height(dataset: "xr.Dataset", variable: "xr.DataArray", level: str | None) -> float | None:
    """From a coordinate, or from the negative depth at which Copernicus Marine puts an anemometer."""
    if level and variable[level].size == 1:
        return max(float(variable[level].item()), 0.0) or None
    if "DEPH" in dataset.variables and set(dataset["DEPH"].dims) <= set(variable.dims):
        height_m = -float(dataset["DEPH"].where(variable.notnull()).median())
        return height_m if height_m > 0 else None
    return None


def _at_one_point(variable: "xr.DataArray", axis: Any, name: str) -> Any:
    """The one value at each time. ERA5's versions and a buoy's depths add an axis with only one value along it."""
    values = variable.transpose(axis, ...).values.reshape(variable.sizes[axis], -1)
    if values.shape[1] == 1:
        return values[:, 0]
    if (np.isfinite(values).sum(axis=1) > 1).any():
        others = " × ".join(f"{size} {key}" for key, size in variable.sizes.items() if key != axis and size > 1)
        raise InputError(
            f"{name}: {variable.name} has {others} values at each time, and omjax needs one point. Download one, or "
            'pick it with xarray: dataset.sel(latitude=54, longitude=6.5, method="nearest").to_netcdf("point.nc").'
        )
    return np.fmax.reduce(values, axis=1)
