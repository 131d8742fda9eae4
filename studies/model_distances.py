"""Each fast farm model's distance from the simulation, by site and by crew: python -m studies.model_distances"""

import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import omjax
from studies.long_series import read_site
from studies.reference_cases import FITTED

DESIGNS_A_CELL = 40
FARM = omjax.load("dinwoodie").replace(FITTED | {"simulation.histories": 32})
"""With default working practices, which every model assumes."""

Ranges = dict[str, tuple[float, float]]
"""A range whose ends are integers takes whole numbers."""
EVERY_CELL: Ranges = {
    "site.distance_km": (20.0, 60.0),
    "vessels.ctv.wave_limit_m": (1.5, 2.25),
    "farm.failure_factor": (0.6, 1.2),
}
CREWS: dict[str, Ranges] = {
    "ample": {"crew.technicians": (30, 40), "vessels.ctv.count": (3, 5)},
    "scarce": {"crew.technicians": (10, 16), "vessels.ctv.count": (1, 2)},
}


class Cell(NamedTuple):
    """A farm on a site, and the ranges from which its designs are drawn evenly."""

    name: str
    farm: omjax.Scenario
    weather: Any
    ranges: Ranges

    def designs(self) -> pd.DataFrame:
        random = np.random.default_rng(0)
        return pd.DataFrame(
            {
                path: random.integers(low, int(high) + 1, DESIGNS_A_CELL)
                if isinstance(low, int)
                else random.uniform(low, high, DESIGNS_A_CELL)
                for path, (low, high) in self.ranges.items()
            }
        )

    def availability(self, **options: Any) -> pd.Series:
        """Of each design, in percent. The options are those of `omjax.sweep`."""
        table = omjax.sweep(self.farm, self.designs(), metrics=["availability"], weather=self.weather, **options)
        return 100 * table["availability"]


def cells() -> list[Cell]:
    """The rough site is the built-in series, and the calm one Horns Rev 3, whose wind is at hub height."""
    calm = read_site("Horns Rev 3")
    calm.attrs["wind_height_m"] = calm.attrs["wind_height_m"] or 90
    sites = {"rough": "north-sea", "calm": calm}
    return [Cell(f"{site}, {crew}", FARM, sites[site], EVERY_CELL | CREWS[crew]) for site in sites for crew in CREWS]


def by_model(name: str) -> Callable[[Cell], pd.Series]:
    return lambda cell: cell.availability(model=name)


def by_emulator(cell: Cell) -> pd.Series:
    return cell.availability(emulator=omjax.emulate(cell.farm, cell.ranges, histories=3000, weather=cell.weather))


ROWS = {name: by_model(name) for name in ("storm-cycle", "vessel-queue", "team-queue", "backlog")}
"""Each row of the table, as the availability of a cell's designs."""
ROWS["emulator"] = by_emulator


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    table: dict[str, dict[str, str]] = {}
    for cell in cells():
        simulated = cell.availability(model="simulation")
        table[cell.name] = {"simulation, %": f"{simulated.min():.0f} to {simulated.max():.0f}"}
        for name, row in ROWS.items():
            gap = row(cell) - simulated
            table[cell.name][name] = f"{gap.median():+.2f} ({gap.abs().quantile(0.9):.2f})"
    print("Availability less the simulation's, in points: the median, and the 90th percentile of its size.")
    print(pd.DataFrame(table).to_string())


if __name__ == "__main__":
    main()
