"""NetCDF files from ERA5, Copernicus Marine, NDBC and others that follow the CF conventions."""

import io
import warnings
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from omjax.errors import InputError
from omjax.weather.quantities import BAD_FLAGS, DIRECTIONS, PEAK_PERIOD, QUANTITIES, WAVE_HEIGHT
from omjax.weather.reading.flags import BAD_WORDS
from omjax.weather.reading.names import Meaning, meaning_of, names_a_part
from omjax.weather.reading.options import TIME, Options
from omjax.weather.reading.positions import at_the_site
from omjax.weather.reading.sheet import NoWeatherError, Sheet, distinct

if TYPE_CHECKING:
    import xarray as xr

_DESCRIPTIONS = ("standard_name", "long_name")
_HEIGHTS = ("height", "heightAboveGround", "z", "level")


def sheet_of_netcdf(data: bytes, name: str, options: Options) -> Sheet:
    """A column for each variable that runs along time."""
    dataset = _open(data, name)
    clocks = [v for v in dataset.variables.values() if v.dtype.kind == "M" and np.squeeze(v.values).ndim <= 1]
    if not clocks:
        raise NoWeatherError(f"{name}: it has no time axis in the standard calendar.")
    named = {column.lower(): key for key, columns in options.columns for column in columns if key != TIME}
    kinds = {label: named.get(str(label).lower(), _meaning(v).kind) for label, v in dataset.data_vars.items()}
    wanted = {axis for label, kind in kinds.items() if kind for axis in dataset[label].dims}
    clock = max(clocks, key=lambda variable: (bool(wanted & set(variable.dims)), variable.size, variable.ndim))
    axis = max(clock.sizes, key=clock.sizes.__getitem__, default=None)
    series = [label for label, v in dataset.data_vars.items() if axis in v.dims and v.dtype.kind in "iuf" and v.size]
    telling = sorted(
        filter(kinds.get, series), key=lambda label: (kinds[label] != WAVE_HEIGHT, "wind" in str(kinds[label]))
    )
    dataset, point = at_the_site(dataset, axis, telling, name, options)
    flags = {label: _flags_of(dataset, label) for label in series}
    columns: list[tuple[str, Any, Meaning]] = [(TIME, np.ravel(clock.values), Meaning(TIME))]
    for label in series:
        if all(label not in applied for applied in flags.values()):
            variable = dataset[label]
            for flag, bad in flags[label].items():
                variable = variable.where(~dataset[flag].isin(bad))
            try:
                columns += _columns(dataset, variable, axis, name, is_wanted=bool(kinds[label]))
            except InputError:
                # A spectrum has a direction for each frequency, which is no reason to refuse the rest.
                if kinds[label] not in (PEAK_PERIOD, *DIRECTIONS) or str(label).lower() in named:
                    raise
    names = distinct(label for label, _, _ in columns)
    cells = pd.DataFrame(dict(zip(names, (values for _, values, _ in columns), strict=True)))
    meanings = dict(zip(names, (meaning for _, _, meaning in columns), strict=True))
    return Sheet(name, cells.set_axis(pd.RangeIndex(1, len(cells) + 1)), given=meanings, point=point)


def _flags_of(dataset: "xr.Dataset", label: Hashable) -> dict[Hashable, list[Any]]:
    """The variables that flag one, with the values that mark it as bad, where the file or a standard tells those."""
    standard = f"{label}_QC", f"{label}_qc_agg"
    found: dict[Hashable, list[Any]] = {}
    for flag in (*standard, *str(dataset[label].attrs.get("ancillary_variables", "")).split()):
        if flag in dataset and flag != label and set(dataset[flag].dims) <= set(dataset[label].dims):
            values = np.ravel(dataset[flag].attrs.get("flag_values", []))
            words = str(dataset[flag].attrs.get("flag_meanings", "")).split()
            if values.dtype.kind in "iuf" and len(values) == len(words) > 0:
                found[flag] = [value for value, word in zip(values, words, strict=True) if BAD_WORDS.search(word)]
            elif flag in standard:
                found[flag] = list(BAD_FLAGS)
    return found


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
    texts = [str(text) for text in (variable.name, *(variable.attrs.get(key, "") for key in _DESCRIPTIONS))]
    meanings = list(map(meaning_of, texts))
    known = [meaning for meaning in meanings if meaning.kind in QUANTITIES]
    unit = meaning_of(f"x ({str(variable.attrs.get('units', '')).replace('_', ' ')})")
    # Beside a standard name, a long name is free text, in which only some words speak against it.
    is_other = names_a_part(texts[2]) if meanings[1].kind in QUANTITIES else meanings[2].ruled_out
    if not known or is_other or meanings[0].ruled_out or meanings[1].ruled_out:
        known = [Meaning(None)]
    meaning = next((meaning for meaning in known if not meaning.may_be_east), known[0])
    return meaning._replace(
        unit=unit.unit or meaning.unit,
        factor=unit.factor,
        strange=unit.strange or unit.remark,
        remark="",
        height_m=next((meaning.height_m for meaning in meanings if meaning.height_m), None),
        towards=any(meaning.towards for meaning in meanings),
    )


def _columns(
    dataset: "xr.Dataset", variable: "xr.DataArray", axis: Any, name: str, is_wanted: bool
) -> Iterator[tuple[str, Any, Meaning]]:
    label, meaning = str(variable.name), _meaning(variable)
    level = next((key for key in _HEIGHTS if key in variable.coords and variable[key].ndim <= 1), None)
    if level and level in variable.dims and str(meaning.kind).startswith("wind"):
        for height_m in variable[level].values.tolist():
            values = _at_one_point(variable.sel({level: height_m}), axis, name)
            yield f"{label} at {height_m:g} m", values, meaning._replace(height_m=height_m)
    elif is_wanted or variable.size == variable.sizes[axis]:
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
    values = np.moveaxis(variable.values, variable.dims.index(axis), 0).reshape(variable.sizes[axis], -1)
    if values.shape[1] == 1:
        return values[:, 0]
    if (np.isfinite(values).sum(axis=1) > 1).any():
        others = " × ".join(f"{size} {key}" for key, size in variable.sizes.items() if key != axis and size > 1)
        raise InputError(
            f"{name}: {variable.name} has {others} values at each time, and omjax needs one. Download one, or "
            'pick it with xarray: dataset.isel(NAME=0).to_netcdf("one.nc").'
        )
    return np.fmax.reduce(values, axis=1)
