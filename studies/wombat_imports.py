"""Three of WOMBAT's own projects, imported and run by both tools: python -m studies.wombat_imports

Nothing is changed after the import. WOMBAT runs one history of each as it ships, and one with `replacement: false`,
because in 0.13.5 a subassembly that has been replaced asks for no more work. It all takes about half an hour.
"""

import tempfile
import warnings
from pathlib import Path

import pandas as pd

import omjax
from studies.wombat_runs import library_folder, one_history

PROJECTS = {
    "Dinwoodie": ("code_comparison/dinwoodie", "base_100pct_reduction.yaml"),
    "IEA Task 26": ("code_comparison/iea26", "requests_100pct_reduction.yaml"),
    "Default fixed-bottom": ("default", "base_osw_fixed.yaml"),
}
HISTORIES = 64


def by_wombat(library: str, config: str, replaces: bool) -> dict[str, float]:
    """The figures of one history."""
    with one_history(library, config, replaces) as (metrics, _):
        years, opex = len(metrics.operations) / 8766, metrics.opex("project", by_category=True).iloc[0]
        return {
            "availability, %": 100 * metrics.time_based_availability("project", "windfarm").iloc[0, 0],
            "energy availability, %": 100 * metrics.production_based_availability("project", "windfarm").iloc[0, 0],
            "energy, GWh": metrics.power_production("project", "windfarm", "gwh").iloc[0, 0] / years,
            "opex, m": opex["OpEx"] / years / 1e6,
            "vessels, m": opex["equipment_cost"] / years / 1e6,
            "parts, m": opex["materials_cost"] / years / 1e6,
            "failures": (metrics.events["action"] == "repair request").sum() / years,
        }


def by_omjax(library: str, config: str) -> dict[str, dict[str, float]]:
    """The mean of some histories, and the P10 and P90 where the simulation gives them."""
    with tempfile.TemporaryDirectory() as folder:
        imported = omjax.import_wombat(library_folder(library) / "project/config" / config, Path(folder, "farm.yaml"))
        metrics = omjax.evaluate(imported.scenario.replace({"simulation.histories": HISTORIES}))
    print(*(f"- {note}" for note in imported.notes), sep="\n")
    lines = {
        "availability, %": ("availability", 100),
        "energy availability, %": ("energy_availability", 100),
        "energy, GWh": ("energy_mwh", 1e-3),
        "opex, m": ("opex", 1e-6),
    }
    columns = {
        column: {label: scale * metrics.get(prefix + name, float("nan")) for label, (name, scale) in lines.items()}
        for column, prefix in (("omjax", ""), ("P10", "p10."), ("P90", "p90."))
    }
    for label, costs in (("vessels, m", ("vessels", "charter", "mobilisation")), ("parts, m", ("parts", "service"))):
        columns["omjax"][label] = sum(metrics[f"cost.{line}"] for line in costs) / 1e6
    by_class = metrics.filter(regex=r"^failures_per_year\.")
    columns["omjax"]["failures"] = imported.scenario.farm.turbines * by_class.sum()
    return columns


def main() -> None:
    warnings.simplefilter("ignore", omjax.Notice)
    for name, project in PROJECTS.items():
        print(f"{name}, with energy, money and failures for a year")
        ours = by_omjax(*project)
        theirs = {"WOMBAT": by_wombat(*project, True), "without `replacement`": by_wombat(*project, False)}
        print(pd.DataFrame(theirs | ours).round(2).to_string(na_rep=""), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
