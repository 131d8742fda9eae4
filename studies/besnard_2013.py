"""Besnard's twelve organisations by the team-queue model and the simulation, beside his Tables 5-1 and 5-2.

F. Besnard, On maintenance optimization for offshore wind farms, Chalmers, 2013. The thesis gives few of its inputs, so
those of the `besnard` example are assumed, and none is fitted. docs/validation.md says why a pattern does not hold.
"""

import warnings

import pandas as pd

import omjax
from studies.long_series import read_site

FARM = omjax.load("besnard")
GRID = {"crew.technicians": range(3, 49, 3), "vessels.ctv.count": range(1, 5)}
PUBLISHED = pd.DataFrame(
    {
        "teams": [7, 6, 6, 4, 6, 4, 6, 4, 4, 3, 3, 3],
        "availability": [95.7, 96.8, 96.3, 96.6, 96.0, 96.8, 96.7, 97.2, 97.0, 97.9, 97.5, 98.1],
        "simulated": [96.1, 97.2, 97.2, 97.1, 96.5, 97.3, 97.5, 97.7, 97.5, 98.4, 98.2, 98.4],
        "organisation": [6.6, 6.9, 7.3, 6.6, 9.0, 8.5, 10.3, 9.8, 10.9, 9.6, 10.2, 10.8],
        "lost": [12.9, 9.6, 11.2, 10.0, 11.9, 9.7, 9.7, 8.2, 9.2, 6.2, 7.5, 5.6],
        "total": [19.5, 16.5, 18.5, 16.7, 21.0, 18.2, 19.9, 18.0, 20.0, 15.8, 17.7, 16.4],
    },
    index=list(FARM.alternatives),
)
"""In per cent and millions of euros a year. `simulated` leaves out the replacements of large components."""


def at_their_best(farm: omjax.Scenario, weather: pd.DataFrame | None) -> pd.DataFrame:
    """Each organisation at the teams and boats of least total cost."""
    grid = omjax.sweep(farm, GRID, weather=weather, precision="double")
    return grid.loc[grid.groupby("alternative", sort=False).total_cost.idxmin()].set_index("alternative")


def organisations(weather: pd.DataFrame | None) -> pd.DataFrame:
    """Each at its best, and the simulation of that design."""
    best = at_their_best(FARM, weather)
    designs = {
        name: FARM.alternative(name).replace({path: row[path] for path in GRID}) for name, row in best.iterrows()
    }
    simulated = [omjax.evaluate(farm, model="simulation", weather=weather).availability for farm in designs.values()]
    return pd.DataFrame(
        {
            "teams": best.teams.round().astype(int),
            "boats": best["vessels.ctv.count"],
            "extra": best["extra_technicians.annual"].astype(int),
            "availability": 100 * best.availability,
            "simulated": 100 * pd.Series(simulated, best.index),
            "organisation": best.organisation_cost / 1e6,
            "lost": best.lost_revenue / 1e6,
            "total": (best.organisation_cost + best.lost_revenue) / 1e6,
        }
    )


def patterns(table: pd.DataFrame) -> dict[str, str]:
    """What the thesis concludes from its tables, taken from any table like them."""

    def change(column: str, old: str, new: str) -> pd.Series:
        pairs = {name: name.replace(old, new) for name in table.index if old in name}
        return pd.Series([table[column][b] - table[column][a] for a, b in pairs.items() if b in table.index])

    def span(values: pd.Series) -> str:
        return f"{values.min():.1f} to {values.max():.1f}"

    return {
        "Availability, %": span(table.availability),
        "The best": str(table.total.idxmin()),
        "The better boat saves, EUR m": span(change("total", "ctv2", "ctv1")),
        "Round the clock adds, points": span(change("availability", "offshore_ctv", "offshore_24h_ctv")),
        "A helicopter adds, points": span(-change("availability", "_helicopter", "")),
        "Queue less simulation, points": span(table.availability - table.simulated),
    }


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    weathers = {name: read_site(name) for name in ("Horns Rev 3", "Alpha Ventus")}
    for weather in weathers.values():
        weather.attrs["wind_height_m"] = FARM.farm.hub_height_m  # assumed
    tables = {"Published": PUBLISHED} | {name: organisations(w) for name, w in (weathers | {"Built-in": None}).items()}
    for name, table in tables.items():
        print(f"\n{name}\n{table.rename_axis(None).to_string(float_format='{:.1f}'.format)}")
    print(f"\n{pd.DataFrame({name: patterns(table) for name, table in tables.items()}).to_string()}")


if __name__ == "__main__":
    main()
