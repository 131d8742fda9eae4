"""The positions in a WOMBAT layout."""

import numpy as np

from omjax.errors import InputError, quoted
from omjax.files.tables import Table
from omjax.importing.wombat.project import Project
from omjax.scenario.positions import faults_in_degrees, faults_in_metres, on_a_plane

_COLUMNS = ["longitude", "latitude"]
_NEAR = {"wgs-84": 2.0, "distance": 200_000.0}
"""In the degrees or the metres of each system."""


def positions_of(project: Project, rows: Table) -> list[dict[str, float]]:
    """The keys of each row in `farm.layout`. WOMBAT takes any positions, and these are ones that a layout may have."""
    system = project.config.text("layout_coords", "wgs-84").strip().lower()
    if system not in _NEAR:
        raise project.config.error("layout_coords", f"expected wgs-84 or distance, but found {quoted(system)}.")
    is_known = (rows.cells.reindex(columns=_COLUMNS, fill_value="") != "").all(axis=1).to_numpy()
    points, axes = np.zeros((len(is_known), 2)), ["x_m", "y_m"]
    if is_known[is_turbine := (rows.cells["type"] == "turbine").to_numpy()].all():
        known = Table(rows.name, rows.cells[is_known], rows.separator)
        points[is_known] = np.stack([known.numbers(column) for column in _COLUMNS], axis=1)
        # A substation with no position, or with one that was only filled in, is put in the middle.
        middle, reach = points[is_turbine].mean(axis=0), _NEAR[system] + np.ptp(points[is_turbine], axis=0)
        points[~is_known | (np.abs(points - middle) > reach).any(axis=1)] = middle
    if system == "wgs-84" and np.ptp(points, axis=0).any():
        _check_latitudes(rows, points[:, 1])
        if any(faults_in_degrees(points)):
            points = (1000 * on_a_plane(points)).round(1)
        else:
            axes = _COLUMNS
    if not np.ptp(points, axis=0).any() or (axes != _COLUMNS and any(faults_in_metres(points))):
        project.note("Assumed: a move between turbines takes no time, as the layout lacks positions that can be used.")
        points[:] = 0
    return [dict(zip(axes, point, strict=True)) for point in points.tolist()]


def _check_latitudes(rows: Table, latitude: np.ndarray) -> None:
    if (beyond := np.abs(latitude) > 90).any():
        place = int(beyond.argmax())
        raise InputError(
            f"{rows.locate(place, 'latitude')}: {latitude[place]:g} is past 90 degrees. If the positions are in "
            'metres, add "layout_coords: distance" to the config.'
        )
