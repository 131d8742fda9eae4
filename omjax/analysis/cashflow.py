"""A farm's money year by year, with its spread between lives."""

import numpy as np
import pandas as pd

from omjax.analysis.history import simulated
from omjax.models.simulation import cash
from omjax.models.simulation.summary import MOST_RANKED, batches_of
from omjax.scenario import Scenario
from omjax.scenario.arguments import takes_a_scenario
from omjax.weather.reading import WeatherSource

_PERCENTILES = (10, 90)
_SPREAD = ("availability", "energy_mwh", "revenue", "opex", "net", "cumulative")


@takes_a_scenario
def cashflow(scenario: Scenario, *, weather: WeatherSource | None = None, seed: int = 0) -> pd.DataFrame:
    """A row for each year from 0, in the money of that year, by `simulation` whatever the scenario's model.

    The columns are means over the histories that `evaluate` averages with the same seed: `availability`, `energy_mwh`,
    `revenue`, `opex`, `capital`, `net`, `cumulative` and `discounted`, and with a warranty `damages` and
    `chance_of_missing_warranty`. The first four, `net` and `cumulative` have their `p10.` and `p90.` too.

    `attrs` holds `npv` and `irr` with their percentiles, and the `nominal_discount_rate` at which `net` gives `npv`.
    """
    case = simulated(scenario, "A cash flow", weather, seed)
    farm, finance = case.scenario.farm, case.scenario.finance
    assert farm and finance
    count, sums, ranked = 0, dict[str, cash.Floats](), []
    for found in batches_of(case.scenario, case.tables):
        columns = _columns(case.scenario, found.yearly, found.flows)
        columns |= {name: found.common[name] for name in ("npv", "irr") if name in found.common}
        sums = {name: sums.get(name, 0.0) + values.sum(axis=0) for name, values in columns.items()}
        ranked += [{name: values[: MOST_RANKED - count] for name, values in columns.items()}] * (count < MOST_RANKED)
        count += len(found.flows.net)
    results = {name: total / count for name, total in sums.items()}
    if "irr" in results:
        results["irr"] = cash.irr(results["net"], farm.life_years)
    for name in (name for name in (*_SPREAD, "npv", "irr") if name in sums):
        ends = np.percentile(np.concatenate([batch[name] for batch in ranked]), _PERCENTILES, axis=0)
        results |= {f"p{percent}.{name}": end for percent, end in zip(_PERCENTILES, ends, strict=True)}
    table = pd.DataFrame({name: values for name, values in results.items() if np.ndim(values)}).rename_axis("year")
    table.attrs = {"analysis": "cashflow", "name": scenario.name, "currency": scenario.currency}
    table.attrs |= {"weather": case.weather, "histories": count, "nominal_discount_rate": cash.nominal_rate(finance)}
    table.attrs |= {name: float(value) for name, value in results.items() if not np.ndim(value)}
    return table


def _columns(scenario: Scenario, yearly: cash.Yearly, flows: cash.Flows) -> dict[str, cash.Floats]:
    """As (history, year from 0). A share is empty in a year that has none."""
    assert scenario.finance

    def padded(values: cash.Floats, empty: float) -> cash.Floats:
        return np.pad(values, [(0, 0), (1, flows.net.shape[1] - 1 - values.shape[1])], constant_values=empty)

    columns = {"availability": padded(yearly.availability, np.nan), "energy_mwh": padded(yearly.energy_mwh, 0.0)}
    columns |= flows._asdict()
    columns |= {"cumulative": flows.net.cumsum(axis=1), "discounted": flows.net * cash.discount_factors(scenario)}
    if warranty := scenario.finance.warranty:
        return columns | {"chance_of_missing_warranty": padded(1.0 * (cash.shortfalls(warranty, yearly) > 0), np.nan)}
    return {name: values for name, values in columns.items() if name != "damages"}
