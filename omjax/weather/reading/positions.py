"""The point of a NetCDF grid that is nearest to a site, and at sea."""

import re
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from omjax.errors import InputError
from omjax.weather.reading.options import Options
from omjax.weather.reading.sheet import Point

if TYPE_CHECKING:
    import xarray as xr

_EARTH_KM = 6371.0
_NEAR_KM = 50.0
_SAMPLED_TIMES = 12
_NAMES = {"latitude": r"(nav_|x)?lat(itude)?s?", "longitude": r"(nav_|x)?lon(g|gitude)?s?"}


def at_the_site(
    dataset: "xr.Dataset", axis: Hashable, telling: Sequence[Hashable], name: str, options: Options
) -> tuple["xr.Dataset", Point | None]:
    """The data of one point, and which that is if it was picked. The first of `telling` has values only at sea."""
    import xarray as xr

    found = [_coordinate(dataset, key, axis) for key in _NAMES]
    if found[0] is None or found[1] is None or not telling:
        return dataset, None
    north, east = xr.broadcast(found[0], found[1])
    is_grid = north.size > 1
    if not set(north.dims) <= set(dataset[telling[0]].dims) and is_grid:
        return dataset, None
    latitudes, longitudes = north.values.ravel().astype(float), (east.values.ravel().astype(float) + 180) % 360 - 180
    at_sea = _at_sea(dataset, axis, telling, north.dims) & np.isfinite(latitudes + longitudes) if is_grid else [True]
    choices = np.flatnonzero(at_sea)
    if not len(choices):
        raise InputError(f"{name}: {telling[0]} is missing at every point of its grid, so all may be on land.")
    span = f"latitudes {_extent(latitudes)} and longitudes {_extent(longitudes)}"
    if options.latitude is None or options.longitude is None:
        if len(choices) > 1:
            sizes = " × ".join(f"{size} {key}" for key, size in north.sizes.items() if size > 1)
            raise InputError(
                f"{name}: {telling[0]} has {sizes} values at each time, and omjax needs one point. They span {span}. "
                f"Give the site's, as {' and '.join(options.spelt(key, 'DEGREES') for key in _NAMES)}."
            )
        best, distance_km = choices[0], None
    else:
        distances = _distances_km(latitudes, longitudes, options.latitude, options.longitude)
        nearest = np.nanargmin(np.append(distances, np.inf))
        if nearest == len(distances):
            return dataset, None
        apart = _distances_km(latitudes, longitudes, latitudes[nearest], longitudes[nearest])
        if distances[nearest] > max(_NEAR_KM, np.min(apart, where=apart > 0, initial=np.inf) if is_grid else 0):
            raise InputError(
                f"{name}: the site is {distances[nearest]:,.0f} km from its nearest point. It has {span}. Check "
                f"{options.spelt('latitude')} and {options.spelt('longitude')}: south and west are negative."
            )
        best = choices[distances[choices].argmin()]
        distance_km = float(distances[best])
    point = Point(float(latitudes[best]), float(longitudes[best]), distance_km)
    place = dict(zip(north.dims, map(int, np.unravel_index(best, north.shape)), strict=True))
    return dataset.isel(place), point if is_grid or distance_km is not None else None


def _coordinate(dataset: "xr.Dataset", key: str, axis: Hashable) -> "xr.DataArray | None":
    """A buoy gives its position at each time, and the first stands for all."""
    for label, variable in dataset.variables.items():
        is_it = re.fullmatch(_NAMES[key], str(label).lower()) or variable.attrs.get("standard_name") == key
        if is_it and variable.dtype.kind in "iuf" and variable.size:
            return dataset[label].isel({axis: 0}, missing_dims="ignore").reset_coords(drop=True)
    return None


def _at_sea(
    dataset: "xr.Dataset", axis: Hashable, telling: Sequence[Hashable], dims: Sequence[Hashable]
) -> NDArray[np.bool_]:
    """Where there is a value at any of a few times. With wind alone, ERA5's mask or its sea temperature may tell."""

    def sampled(label: Hashable) -> "xr.DataArray":
        times = np.unique(np.linspace(0, dataset.sizes[axis] - 1, _SAMPLED_TIMES).astype(int))
        return dataset[label].isel({axis: times}, missing_dims="ignore")

    def anywhere(holds: "xr.DataArray") -> NDArray[np.bool_]:
        return holds.any([dim for dim in holds.dims if dim not in dims]).transpose(*dims).values.ravel()

    at_sea = anywhere(sampled(telling[0]).notnull())
    for mask in ("lsm", "sst"):
        if at_sea.all() and mask in dataset and set(dims) <= set(dataset[mask].dims):
            at_sea = anywhere(sampled(mask) < 0.5 if mask == "lsm" else sampled(mask).notnull())
    return at_sea


def _distances_km(latitudes: Any, longitudes: Any, latitude: float, longitude: float) -> NDArray[np.float64]:
    north, other, across = np.radians(latitudes), np.radians(latitude), np.radians(longitudes - longitude)
    half_chord = np.sin((north - other) / 2) ** 2 + np.cos(north) * np.cos(other) * np.sin(across / 2) ** 2
    return 2 * _EARTH_KM * np.arcsin(np.sqrt(np.clip(half_chord, 0, 1)))


def _extent(degrees: NDArray[np.float64]) -> str:
    return f"{np.fmin.reduce(degrees):g} to {np.fmax.reduce(degrees):g}"
