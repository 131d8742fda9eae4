"""Three of WOMBAT's own projects, imported and run by both tools: python -m studies.wombat_imports

Nothing is changed after the import. The fair column is `no_replacement`, because in WOMBAT 0.13.5 a subassembly that
is replaced after a failure that stopped it never fails again. `no_lost_time` traces the gap that is left. WOMBAT's
runs take about an hour and a half, and are kept in demo/.
"""

import tempfile
import warnings
from pathlib import Path

import pandas as pd

import omjax
from studies.wombat_runs import Variant, library_folder, runs

PROJECTS = {
    "Dinwoodie": ("code_comparison/dinwoodie", "base_100pct_reduction.yaml"),
    "IEA Task 26": ("code_comparison/iea26", "requests_100pct_reduction.yaml"),
    "Default fixed-bottom": ("default", "base_osw_fixed.yaml"),
}
SEEDS: dict[Variant, int] = {"as_shipped": 1, "no_replacement": 8, "no_lost_time": 3}
SEEDS_IN_DETAIL = 3
"""The variants are set side by side on the same seeds."""
HISTORIES = 256
TABLED = 32
AVAILABILITY = "availability, %"


def imported(library: str, config: str) -> omjax.Scenario:
    """One of WOMBAT's own projects."""
    with tempfile.TemporaryDirectory() as folder:
        project = omjax.import_wombat(library_folder(library) / "project/config" / config, Path(folder, "farm.yaml"))
    return project.scenario.replace({"simulation.histories": HISTORIES})


def of_jobs(jobs: pd.DataFrame, years: float) -> dict[str, float]:
    """Counts for a year, and a class's mean hours until a job's first work, and from then to its end."""
    done = jobs.dropna(subset=["started_h", "finished_h"])
    figures = {
        "failures": (jobs["kind"] == "failure").sum() / years,
        "services done": (done["kind"] == "service").sum() / years,
    }
    # The importer numbers the classes that WOMBAT describes alike.
    names = done["name"].astype(str).str.replace(r"_\d+$", "", regex=True)
    for name, group in done.groupby(names):
        figures[f"{name}: done"] = len(group) / years
        figures[f"{name}: wait"] = (group["started_h"] - group["opened_h"]).mean()
        figures[f"{name}: work"] = (group["finished_h"] - group["started_h"]).mean()
    return figures


def forgotten_h(jobs: pd.DataFrame, end_h: float) -> float:
    """The hours waited by failures that were never begun, though one of their class from a year later was finished."""
    failures = jobs[jobs["kind"] == "failure"]
    last_h = failures["opened_h"].where(failures["finished_h"].notna()).groupby(failures["name"]).transform("max")
    is_forgotten = failures["started_h"].isna() & (failures["opened_h"] + 8760 < last_h.fillna(0))
    return float((end_h - failures.loc[is_forgotten, "opened_h"]).sum())


def by_wombat(project: tuple[str, str], farm: omjax.Scenario, seeds: int, variant: Variant) -> pd.DataFrame:
    """A row for each history."""
    years, rows = farm.farm.life_years, []
    stopping = [name for name, failure in farm.failures.items() if failure.power_loss == 1 and not failure.units]
    for run in runs(*project, seeds, variant):
        down_h = forgotten_h(run.jobs[run.jobs["name"].isin(stopping)], 8766 * years)
        forgotten = 100 * down_h / (8766 * years * farm.farm.turbines)
        rows.append(run.figures | {"forgotten failures, points": forgotten} | of_jobs(run.jobs, years))
    return pd.DataFrame(rows)


def by_omjax(farm: omjax.Scenario) -> pd.Series:
    """The means of all histories. Those of jobs are of the first few."""
    metrics = omjax.evaluate(farm)
    figures = {
        AVAILABILITY: 100 * metrics["availability"],
        "energy, GWh": metrics["energy_mwh"] / 1e3,
        "opex, m": metrics["opex"] / 1e6,
    }
    for label, costs in (("vessels, m", ("vessels", "charter", "mobilisation")), ("parts, m", ("parts", "service"))):
        figures[label] = sum(metrics[f"cost.{line}"] for line in costs) / 1e6
    jobs = pd.concat([omjax.history(farm, number).jobs for number in range(TABLED)], ignore_index=True)
    return pd.Series(figures | of_jobs(jobs, TABLED * farm.farm.life_years))


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    for name, project in PROJECTS.items():
        farm = imported(*project)
        theirs = {variant: by_wombat(project, farm, seeds, variant) for variant, seeds in SEEDS.items()}
        print(f"{name}: WOMBAT's availability in %, over all seeds")
        summary = {variant: rows[AVAILABILITY].agg(["count", "mean", "sem"]) for variant, rows in theirs.items()}
        print(pd.DataFrame(summary).round(2).to_string(na_rep=""))
        print("Energy, money and jobs are for a year. A job's wait and work are in hours, nights included.")
        columns = {variant: rows.head(SEEDS_IN_DETAIL).mean() for variant, rows in theirs.items()}
        table = pd.DataFrame({**columns, "omjax": by_omjax(farm)}, index=theirs["no_replacement"].columns)
        print(table.round(2).to_string(na_rep=""), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
