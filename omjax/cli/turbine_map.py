"""`omjax map`."""

import omjax
from omjax.cli import options
from omjax.cli.outputs import Out, Outputs, Plot
from omjax.cli.printing import print_records, records

_SHOWN = 10
_COLUMNS = {
    "turbine": ("Turbine", "d"),
    "name": ("Name", "s"),
    "type": ("Type", "s"),
    "availability": ("Availability", ".2%"),
    "standard_error": ("±", ".2%"),
    "energy_mwh": ("MWh a year", ",.0f"),
}


def turbine_map(
    source: options.Source,
    out: Out = None,
    plot: Plot = None,
    model: options.OnlyModel = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    histories: options.Histories = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Availability and energy by turbine, as a table and a map."""
    scenario = options.scenario_to_simulate("a map", source, changes, model, weather, alternative, histories)
    outputs = Outputs(scenario, out, plot, as_json)
    with outputs.working("Running", source):
        table = omjax.turbine_map(scenario, seed=seed)
    outputs.deliver(table)
    if as_json:
        return
    columns = {key: form for key, form in _COLUMNS.items() if key in (*table, "turbine")}
    lowest, shares = table.nsmallest(_SHOWN, "availability"), table["availability"]
    print_records(f"{scenario.name or source}: from the least available turbine", columns, records(lowest))
    hint = "" if out or plot else " --plot FILE draws the map, and --out FILE writes every turbine."
    print(f"The farm's mean is {shares.mean():.2%}, and its best turbine has {shares.max():.2%}.{hint}")
