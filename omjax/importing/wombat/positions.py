"""The positions of a layout's turbines, as the spacing of a square grid."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from omjax.errors import InputError, quoted
from omjax.files.tables import Table
from omjax.importing.wombat.project import Project

_EARTH_RADIUS_KM = 6371.0
_COLUMNS = ["latitude", "longitude"]


def spacing_km(project: Project, turbines: Table) -> float:
    """That at which the mean distance between two turbines is the layout's."""
    system = project.config.text("layout_coords", "wgs-84").strip().lower()
    if system not in ("wgs-84", "distance"):
        raise project.config.error("layout_coords", f"expected wgs-84 or distance, but found {quoted(system)}.")
    if (turbines.cells.reindex(columns=_COLUMNS, fill_value="") == "").any(axis=None):
        project.note("Assumed: a move between turbines takes no time, as the layout lacks positions.")
        return 0.0
    north, east = (turbines.numbers(column) for column in _COLUMNS)
    points = np.stack([north, east]) / 1000 if system == "distance" else _on_the_globe(turbines, north, east)
    if not (total_km := _sum_of_distances(points)):
        return 0.0
    project.note("Approximated: the turbines stand on a square grid, with the layout's mean distance between them.")
    grid = np.stack(np.divmod(np.arange(len(north)), math.ceil(math.sqrt(len(north)))))
    return round(total_km / _sum_of_distances(grid), 3)


def _on_the_globe(turbines: Table, latitude: NDArray[Any], longitude: NDArray[Any]) -> NDArray[Any]:
    if (beyond := np.abs(latitude) > 90).any():
        place = int(beyond.argmax())
        raise InputError(
            f"{turbines.locate(place, 'latitude')}: {latitude[place]:g} is past 90 degrees. If the positions are in "
            'metres, add "layout_coords: distance" to the config.'
        )
    north, east = np.radians(latitude), np.radians(longitude)
    return _EARTH_RADIUS_KM * np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def _sum_of_distances(points: NDArray[Any]) -> float:
    """Over all pairs of the columns."""
    return float(sum(np.linalg.norm(points[:, :at] - points[:, [at]], axis=0).sum() for at in range(points.shape[1])))
