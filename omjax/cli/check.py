"""`omjax check`."""

import textwrap
from typing import TYPE_CHECKING

import omjax
from omjax.cli import options
from omjax.cli.printing import print_json, print_table
from omjax.files.numbers import format_number
from omjax.report.labels import metric_unit

if TYPE_CHECKING:
    from omjax import Checked

_WIDTH = 100


def check(
    source: options.Source,
    model: options.ModelName = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Validate a scenario, and list the paths that can vary, the metrics, and what each model leaves unused."""
    scenario = options.scenario_from(source, changes, model, weather, alternative)
    checked = omjax.check(scenario)
    if as_json:
        print_json(checked.to_dict())
        return
    rows = (
        [path, "not set" if value is None else format_number(value), valid, "yes" if reads else "no"]
        for path, value, valid, reads in checked.paths.itertuples()
    )
    print_table("", ["Path", "Value", "Range", f"Read by {checked.model}"], rows, "lrll")
    if checked.metrics:
        units = ([name, metric_unit(name, scenario.currency)] for name in checked.metrics)
        print_table("", ["Metric", "Unit"], units, "ll")
    if checked.alternatives:
        print_table("", ["Alternative", "Changes"], ([n, ", ".join(c)] for n, c in checked.alternatives.items()), "ll")
    _print_unused(checked)
    print(f"{source} is a valid scenario.")


def _print_unused(checked: "Checked") -> None:
    rows = [
        [name * (number == 0), line]
        for name, summary in checked._summaries.items()
        for number, line in enumerate(
            line
            for reason in (summary or "nothing").split("; nor ")
            for line in textwrap.wrap(reason, _WIDTH, break_long_words=False, break_on_hyphens=False)
        )
    ]
    print_table("", ["Model", "Set, and not used"], rows, "ll")
    if checked.lacks:
        print(f"It cannot run by {', '.join(checked.lacks)}. Add --model NAME to see why.\n")
