"""The stock of the `spares` example: the kernels beside the simulation's shelves, and what tuning it saves.

python -m studies.spares [agreement] [tuning]
"""

import sys
import warnings

import numpy as np
import pandas as pd
from scipy.special import expit, logit

import omjax

FARM = omjax.load("spares")
PARTS = list(FARM.stock.parts)
FAST_MODELS = ("storm-cycle", "vessel-queue", "team-queue", "backlog")
METRICS = ["availability", "downtime_h.spares", "fill_rate"]
HISTORIES = 256
BOUNDS = {"stock.interval_h": (24, 8760), "stock.availability": (0.5, 0.9999)}

FIXED = ("gearbox", "converter", "controller")
REORDERED = ("generator", "generator_bearing", "tower_bolts", "pitch_cylinder", "oil_filter")


def random_designs(count: int, seed: int, has_own_policies: bool) -> pd.DataFrame:
    """Farms of 20 to 120 turbines, with crews and boats in step, and stores from lean to lavish."""
    random = np.random.default_rng(seed)

    def spread(low: float, high: float) -> np.ndarray:
        return np.exp(random.uniform(np.log(low), np.log(high), count))

    turbines, factor = random.integers(20, 121, count), spread(0.6, 1.4)
    boats = np.ceil(turbines * factor / 17.5).astype(int) + 1
    designs = {
        "farm.turbines": turbines,
        "farm.failure_factor": factor,
        "vessels.ctv.count": boats,
        "crew.technicians": 12 * boats,
        "vessels.jack_up.mobilisation_h": spread(168, 1440),
        "stock.interval_h": spread(168, 4380),
        "stock.availability": expit(random.uniform(logit(0.5), logit(0.999), count)),
    }
    for name, part in FARM.stock.parts.items():
        lead_h = designs[f"stock.parts.{name}.lead_time_h"] = part.lead_time_h * spread(0.5, 1.3)
        per_h = turbines * factor * sum(FARM.failures[of].hazard_per_h * share for of, share in part.used_by)
        if has_own_policies and name in (*FIXED, *REORDERED):
            mean = per_h * (lead_h + designs["stock.interval_h"] * (name in FIXED))
            cover = np.maximum(mean + random.uniform(-0.5, 2.5, count) * np.sqrt(mean), 0).round().astype(int)
            designs[f"stock.parts.{name}.{'level' if name in FIXED else 'reorder_point'}"] = cover
            if name in REORDERED:
                designs[f"stock.parts.{name}.level"] = cover + random.integers(1, 7, count)
    return pd.DataFrame(designs)


def both_kinds(count: int = 100) -> list[pd.DataFrame]:
    """Half go by the common interval and availability. In the others, eight parts have a level or a reorder point."""
    return [random_designs(count // 2, seed, bool(seed)) for seed in (0, 1)]


def run(model: str, designs: list[pd.DataFrame], histories: int = HISTORIES) -> pd.DataFrame:
    farm = FARM.replace({"simulation.histories": histories})
    tables = [omjax.sweep(farm, each, model=model, metrics=METRICS, precision="double") for each in designs]
    return pd.concat(tables, ignore_index=True)


def gaps(found: pd.DataFrame, simulated: pd.DataFrame) -> dict[str, float]:
    rates = [f"fill_rate.{name}" for name in PARTS]
    missed, hours = (found[rates] - simulated[rates]).abs(), simulated["downtime_h.spares"]
    off_h = found["downtime_h.spares"] - hours
    return {
        "designs with all fill rates within 0.02": (missed.max(axis=1) <= 0.02).mean(),
        "fill rates within 0.02": (missed <= 0.02).to_numpy().mean(),
        "designs with the hours within 10% or 1 h": (off_h.abs() <= np.maximum(0.1 * hours, 1.0)).mean(),
        "median ratio of the hours": (found["downtime_h.spares"] / hours).median(),
    }


def agreement() -> None:
    designs = both_kinds()
    simulated = run("simulation", designs)
    hours = simulated["downtime_h.spares"].quantile([0.1, 0.5, 0.9])
    print(f"Simulated hours lost to stock, P10, P50 and P90: {', '.join(f'{h:.1f}' for h in hours)}")
    print(pd.DataFrame({model: gaps(run(model, designs), simulated) for model in FAST_MODELS}).round(3).to_string())


def tuning() -> None:
    tuned = omjax.tune(FARM, BOUNDS, minimize="total_cost")
    grid = {
        "stock.interval_h": np.geomspace(*BOUNDS["stock.interval_h"], 300),
        "stock.availability": expit(np.linspace(*logit(BOUNDS["stock.availability"]), 300)).clip(0.5, 0.9999),
    }
    costs = omjax.sweep(FARM, grid, metrics=["total_cost"], precision="double")["total_cost"]
    print(f"Tuned: {tuned.values}, on bounds: {tuned.on_bounds or 'none'}")
    print(f"Total cost {tuned.metrics.total_cost:,.0f}; the best of {len(costs):,} on a grid {costs.min():,.0f}")
    stores = {
        "tuned": tuned.scenario,
        "the example's": FARM,
        "empty": FARM.replace({"stock.interval_h": 24} | {f"stock.parts.{name}.level": 0 for name in PARTS}),
        "99.99%": tuned.scenario.replace({"stock.availability": 0.9999}),
    }
    rows = {}
    for name, store in stores.items():
        formula, simulated = omjax.evaluate(store), omjax.evaluate(store, model="simulation")
        rows[name] = {
            "stock_value": formula.stock_value,
            "total_cost": formula.total_cost,
            "simulated": simulated.total_cost,
            "its standard error": simulated["standard_error.total_cost"],
        }
    print((pd.DataFrame(rows).T / 1e6).round(2).to_string())


if __name__ == "__main__":
    warnings.simplefilter("ignore", omjax.Notice)
    for study in sys.argv[1:] or ("agreement", "tuning"):
        {"agreement": agreement, "tuning": tuning}[study]()
