"""The panel of vessels."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from omjax.analysis.history import History
from omjax.report.timeline import spans
from omjax.report.timeline.marks import bars, short, storms

AT_SEA, AT_WORK = "#9DB0C6", "#1B2F4B"
_MOST_OF_A_KIND = 6
_MOST_LANES = 24
_POOLED_LANES = 3


class Fleet(NamedTuple):
    """A kind of vessel. One with too many for a lane each is drawn as the number that are out."""

    name: str
    size: int
    is_pooled: bool

    @property
    def lanes(self) -> int:
        """Its height."""
        return _POOLED_LANES if self.is_pooled else self.size


def fleets_of(history: History) -> list[Fleet]:
    """Every permanent vessel, used or not, and those on request that ever came."""
    used, sizes = history.trips.groupby("vessel")["vessel_number"].max(), {}
    for name, vessel in history.scenario.vessels.items():
        count = 1 if vessel.count is None else round(vessel.count)
        sizes[name] = max(int(used.get(name, 0)), count if vessel.hire == "permanent" else min(count, 1))
    most = _MOST_OF_A_KIND if sum(min(size, _MOST_OF_A_KIND) for size in sizes.values()) <= _MOST_LANES else 1
    return [Fleet(name, size, size > most) for name, size in sizes.items() if size]


def draw_lanes(axes: Axes, history: History, fleets: list[Fleet]) -> None:
    """Each vessel's trips and hires, with the work of its teams, over the storms of its own limits."""
    top, labels = 0, dict[float, str]()
    start_h, end_h = axes.get_xlim()
    trips, visits = (
        spans.within(table.fillna({"end_h": end_h}), start_h, end_h) for table in (history.trips, history.visits)
    )
    for fleet in fleets:
        storms(axes, history._calm[fleet.name], top, top + fleet.lanes)
        out = trips[trips["vessel"] == fleet.name].rename(columns={"vessel_number": "row"})
        teams = visits.assign(
            row=visits["vessel_number"].where(visits["vessel"] == fleet.name, visits["carrier_number"])
        )
        busy = spans.apart(teams[(visits["vessel"] == fleet.name) | (visits["carrier"] == fleet.name)])
        for rows, colour, height, layer in ((spans.apart(out), AT_SEA, 0.6, 2), (busy, AT_WORK, 0.6, 3)):
            if fleet.is_pooled:
                edges, floor = np.linspace(start_h, end_h, 1500), top + fleet.lanes
                share = np.append(spans.mean_count(rows, edges), 0.0) / fleet.size
                level = floor - 0.95 * fleet.lanes * share
                axes.fill_between(edges, floor, level, step="post", color=colour, linewidth=0, zorder=layer)
            else:
                bars(axes, rows.assign(row=rows["row"] + top - 0.5), height, colour, layer)
        if fleet.is_pooled:
            labels[top + fleet.lanes / 2] = f"{short(fleet.name)}\n0 to {fleet.size:,} out"
        else:
            labels |= {top + n + 0.5: short(fleet.name) + f" {n + 1}" * (fleet.size > 1) for n in range(fleet.size)}
        top += fleet.lanes
        axes.axhline(top, color="0.6", linewidth=0.5)
    axes.set_yticks(list(labels), list(labels.values()))
    axes.tick_params(axis="y", length=0)
    axes.set_ylim(max(top, 1), 0)
