"""The coordinates of a layout: putting them on a plane, and finding those that cannot be meant."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from omjax.files.numbers import format_number

Points = NDArray[np.float64]

_AXIS_KM, _ECCENTRICITY_SQUARED = 6378.137, 6.69437999014e-3
"""Of the ellipsoid WGS 84."""
_FURTHEST_KM, _CLOSEST_M = 500.0, 5.0
_MIRRORED_SEAS = {"north-west Europe": ((-12, 19), (43, 66)), "the east of North America": ((-80, -60), (30, 48))}
"""By longitude and latitude. With the two swapped, a farm there would be in the Indian Ocean or in Antarctica."""


def on_a_plane(degrees: Points) -> Points:
    """East and north in km, on the plane that touches the Earth at the farm, from (longitude, latitude)."""
    east, north = np.radians(degrees.T)
    places = _from_the_centre(east, north)
    middle = places.mean(axis=0)
    to_east, to_north = np.arctan2(middle[1], middle[0]), north.mean()
    eastward = [-np.sin(to_east), np.cos(to_east), 0.0]
    northward = [-np.sin(to_north) * np.cos(to_east), -np.sin(to_north) * np.sin(to_east), np.cos(to_north)]
    return (places - middle) @ np.array([eastward, northward]).T


def _from_the_centre(east: Points, north: Points) -> Points:
    radius = _AXIS_KM / np.sqrt(1 - _ECCENTRICITY_SQUARED * np.sin(north) ** 2)
    ring, height = radius * np.cos(north), radius * (1 - _ECCENTRICITY_SQUARED) * np.sin(north)
    return np.stack([ring * np.cos(east), ring * np.sin(east), height], axis=1)


def faults_in_degrees(points: Points) -> Iterator[tuple[int, str]]:
    """The rows whose (longitude, latitude) are wrong, each with its fix."""
    east, north = points.T
    for row in np.flatnonzero((np.abs(north) > 90) | (np.abs(east) > 360))[:1]:
        where = f"latitude {format_number(north[row])} and longitude {format_number(east[row])} are not on the Earth."
        if abs(east[row]) <= 90 and abs(north[row]) <= 360:
            yield int(row), f"{where} They are swapped: exchange the two, in this row and in any like it."
        else:
            yield int(row), f"{where} Give decimal degrees, or if these are metres, head the columns x_m and y_m."
        return
    swapped = np.median(points, axis=0)[::-1]
    for sea, box in _MIRRORED_SEAS.items():
        if all(low <= value <= high for value, (low, high) in zip(swapped, box, strict=True)):
            yield (
                0,
                (
                    f"latitude {format_number(north[0])} and longitude {format_number(east[0])} look swapped: the "
                    f"other way round, the farm is off {sea}. Exchange the headings. If it is not, give x_m and y_m."
                ),
            )
            return
    places, mirrored = (_from_the_centre(*np.radians(each.T)) for each in (points, points[:, ::-1]))
    yield from _strays(places, mirrored, "latitude and longitude")


def faults_in_metres(points: Points) -> Iterator[tuple[int, str]]:
    """The same for (x, y)."""
    extent_m = float(np.ptp(points, axis=0).max())
    if 0 < extent_m < _CLOSEST_M * np.sqrt(len(points) - 1):
        yield (
            0,
            (
                f"the whole farm is {extent_m:.3g} m across. If these are degrees, head the columns latitude and "
                "longitude. If they are kilometres, head them x_km and y_km."
            ),
        )
    yield from _strays(points / 1000, points[:, ::-1] / 1000, "x and y")


def _strays(km: Points, mirrored_km: Points, axes: str) -> Iterator[tuple[int, str]]:
    middle = km[np.linalg.norm(km - np.median(km, axis=0), axis=1).round(6).argmin()]
    away_km, mirrored_away_km = (np.linalg.norm(each - middle, axis=1) for each in (km, mirrored_km))
    for row in np.flatnonzero(away_km > _FURTHEST_KM)[:5]:
        is_swapped = mirrored_away_km[row] <= _FURTHEST_KM
        fix = f"Its {axes} are swapped: exchange them." if is_swapped else f"Check its {axes} for a digit or a sign."
        yield int(row), f"it is {away_km[row]:,.0f} km from the rest of the farm. {fix}"
