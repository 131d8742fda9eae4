"""Three of WOMBAT's own projects, imported and run by both tools: python -m studies.wombat_imports

Nothing is changed after the import. WOMBAT runs with `replacement: false`, because in 0.13.5 a subassembly that is
replaced after a failure that stopped it never fails again. Its runs take about an hour, and are kept in demo/.
"""

import tempfile
import warnings
from pathlib import Path

import pandas as pd

import omjax
from studies.wombat_runs import library_folder, runs

PROJECTS = {
    "Dinwoodie": ("code_comparison/dinwoodie", "base_100pct_reduction.yaml"),
    "IEA Task 26": ("code_comparison/iea26", "requests_100pct_reduction.yaml"),
    "Default fixed-bottom": ("default", "base_osw_fixed.yaml"),
}
SEEDS = 8
HISTORIES = 256
TABLED = 32
AVAILABILITY = "availability, %"


def imported(library: str, config: str) -> omjax.Scenario:
    """One of WOMBAT's own projects."""
    with tempfile.TemporaryDirectory() as folder:
        project = omjax.import_wombat(library_folder(library) / "project/config" / config, Path(folder, "farm.yaml"))
    return project.scenario.replace({"simulation.histories": HISTORIES})


def of_jobs(jobs: pd.DataFrame, years: float) -> dict[str, float]:
    """Counts for a year, and for each class the mean hours until a job's first work, and from then to its end."""
    done = jobs.dropna(subset=["started_h", "finished_h"])
    figures = {
        "failures": (jobs["kind"] == "failure").sum() / years,
        "services done": (done["kind"] == "service").sum() / years,
    }
    # The importer numbers the classes that WOMBAT describes alike.
    names = done["name"].astype(str).str.replace(r"_\d+$", "", regex=True)
    for name, group in done.groupby(names):
        figures[f"{name}: wait"] = (group["started_h"] - group["opened_h"]).mean()
        figures[f"{name}: work"] = (group["finished_h"] - group["started_h"]).mean()
    return figures


def by_wombat(project: tuple[str, str], years: float, seeds: int = SEEDS, replaces: bool = False) -> pd.DataFrame:
    """A row for each history."""
    return pd.DataFrame([run.figures | of_jobs(run.jobs, years) for run in runs(*project, seeds, replaces)])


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
        theirs = by_wombat(project, farm.farm.life_years)
        columns = {
            "WOMBAT as it ships, seed 1": by_wombat(project, farm.farm.life_years, 1, replaces=True).mean(),
            "WOMBAT": theirs.mean(),
            "standard error": theirs.sem(),
            "omjax": by_omjax(farm),
        }
        print(f"{name}. Energy, money and jobs are for a year. A job's wait and work are in hours, nights included.")
        print(pd.DataFrame(columns, index=theirs.columns).round(2).to_string(na_rep=""), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
