"""`omjax evaluate`."""

import omjax
from omjax.cli import options
from omjax.cli.metric_tables import print_metrics
from omjax.cli.printing import print_json


def evaluate(
    source: options.Source,
    model: options.ModelName = None,
    emulator: options.EmulatorFile = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    histories: options.Histories = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Availability, the causes of downtime, costs and cost of energy of one design."""
    from rich.console import Console

    scenario = options.with_histories(options.scenario_from(source, changes, model, weather, alternative), histories)
    with Console(stderr=True).status("Running"):
        results = omjax.evaluate(scenario, seed=seed, **options.running(model, emulator))
    metrics = {str(name): value for name, value in results.items()}
    if as_json:
        print_json(metrics)
    else:
        series = f", on {results.attrs['weather']}" if results.attrs["weather"] else ""
        means = "an emulator of the simulation" if emulator else f"the {scenario.model} model"
        print_metrics(f"{scenario.name or source}, by {means}{series}", metrics, scenario.currency)
