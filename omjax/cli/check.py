"""`omjax check`."""

from omjax.cli import options
from omjax.cli.printing import print_json, print_table
from omjax.files.numbers import format_number
from omjax.report.labels import metric_unit


def check(
    source: options.Source,
    model: options.ModelName = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Validate a scenario, and list the paths that can vary and the metrics."""
    from omjax.analysis.alternatives import naming
    from omjax.engine.runners import metric_names
    from omjax.models import case_of
    from omjax.planning.fleet import check_fleet
    from omjax.planning.schedule import check_schedule
    from omjax.scenario.paths import parameters

    scenario = options.scenario_from(source, changes, model, weather, alternative)
    runs_a_model = not scenario._is_only_for_planning
    metrics = metric_names(case_of(scenario)) if runs_a_model else []
    if scenario.fleet:
        check_fleet(scenario)
    if scenario.schedule:
        check_schedule(scenario)
    alternatives = list(scenario.alternatives or ())
    for name in alternatives if runs_a_model else ():
        with naming(name):
            case_of(scenario.alternative(name), weather=weather)
    paths = parameters(scenario)
    if as_json:
        values = {path: value for path, (value, _) in paths.items()}
        print_json({"model": scenario._runs_by, "paths": values, "metrics": metrics, "alternatives": alternatives})
        return
    rows = ([path, "not set" if v is None else format_number(v), str(valid)] for path, (v, valid) in paths.items())
    print_table("", ["Path", "Value", "Range"], rows, "lrl")
    if metrics:
        print_table("", ["Metric", "Unit"], ([name, metric_unit(name, scenario.currency)] for name in metrics), "ll")
    if alternatives:
        print_table(
            "", ["Alternative", "Changes"], ([n, ", ".join(scenario._changes_of(n))] for n in alternatives), "ll"
        )
    print(f"{source} is a valid scenario.")
