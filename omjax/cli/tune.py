"""`omjax tune`."""

import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import omjax
from omjax.cli import options, outputs
from omjax.cli.printing import HEADLINES, print_designs, print_json, print_table, records
from omjax.errors import InputError
from omjax.files.atomic import check_writable
from omjax.files.numbers import format_number
from omjax.report.labels import format_metric, metric_unit

if TYPE_CHECKING:
    import pandas as pd


def tune(
    source: options.Source,
    vary: options.Bounds,
    minimize: Annotated[
        str | None,
        typer.Option(metavar="METRIC", help="The metric to make lowest, or its mean.METRIC or worst_tenth.METRIC."),
    ] = None,
    maximize: Annotated[str | None, typer.Option(metavar="METRIC", help="The metric to make highest.")] = None,
    require: options.Require = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Save the tuned scenario, as YAML.")] = None,
    starts: Annotated[int | None, typer.Option(metavar="N", help="Points to descend from.")] = None,
    steps: Annotated[int | None, typer.Option(metavar="N", help="Steps of descent from each.")] = None,
    verify: Annotated[
        bool | None, typer.Option(help="Simulate the start and the optimum. For backlog, that is the default.")
    ] = None,
    histories: Annotated[
        str | None, typer.Option(metavar="N", help="For --model simulation: about so many for the search.")
    ] = None,
    uncertain: Annotated[
        list[str] | None, typer.Option(metavar="PATH=DISTRIBUTION", help=options.UNCERTAIN_HELP)
    ] = None,
    samples: options.DrawCount = None,
    model: options.ModelName = None,
    emulator: options.EmulatorFile = None,
    weather: options.Weather = None,
    alternative: options.Alternative = None,
    changes: options.Changes = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
) -> None:
    """Find the best design within bounds. The exit status is 1 if none meets the requirements."""
    from omjax.cli import ranges

    scenario = options.scenario_from(source, changes, model, weather, alternative)
    bounds = ranges.bounds(options.first_alternative(scenario, changes), vary)
    if out:
        if out.suffix.lower() not in (".yaml", ".yml"):
            raise InputError(f"{out}: tune saves a scenario. Use the ending .yaml.")
        check_writable(out)
        # The tuned scenario is one design, and would take the place of the file's alternatives.
        options.check_not_an_input(out, source if scenario.alternatives or alternative else None)
    with outputs.progress_bar("Tuning") as progress:
        best = omjax.tune(
            scenario,
            bounds,
            minimize=minimize,
            maximize=maximize,
            require=require or (),
            weather=weather,
            starts=starts,
            steps=steps,
            seed=seed,
            verify=verify,
            uncertain=options.by_path("--uncertain", uncertain, "DISTRIBUTION"),
            samples=options.count("--samples", samples),
            histories=options.count("--histories", histories),
            progress=progress,
            **options.running(model, emulator, out),
        )
    if as_json:
        print_json(
            {
                "values": best.values,
                "metrics": best.metrics.to_dict(),
                "start": {"values": best.start_values, "metrics": best.start_metrics.to_dict()},
                "feasible": best.feasible,
                "on_bounds": best.on_bounds,
                **({"verified": _verified(best)} if best.verified else {}),
                **(
                    {}
                    if best.runners_up is None
                    else {"runners_up": records(best.runners_up), "histories": best.histories}
                ),
                **best.metrics.attrs,
                **(
                    {}
                    if best.ranking is None
                    else {"alternative": best.alternative, "alternatives": best.ranking.to_dict("records")}
                ),
            }
        )
    else:
        if best.ranking is not None:
            _print_ranking(best, str(minimize or maximize), bool(require))
        _print_tuned(best, [str(minimize or maximize), *(require or ())])
        if best.runners_up is not None:
            _print_race(best, best.runners_up)
        elif best.verified:
            _print_verified(best, scenario.currency)
    if out and best.feasible:
        best.scenario.save(out)
    if out:
        print(f"Saved to {out}." if best.feasible else f"Nothing was saved to {out}.", file=sys.stderr)
    if not best.feasible:
        raise typer.Exit(1)


def _print_ranking(best: "omjax.Tuned", metric: str, has_requirements: bool) -> None:
    assert best.ranking is not None
    inputs = ["alternative", *best.values, *["feasible"] * has_requirements]
    metrics = [name for name in best.ranking if name in (*HEADLINES, metric)]
    print_designs("Each alternative at its best", best.ranking[[*inputs, *metrics]], metrics)


def _print_tuned(best: "omjax.Tuned", goal: list[str]) -> None:
    heading = "Tuned" if best.feasible else "Closest"
    inputs = (
        [
            path,
            "not set" if (start := best.start_values[path]) is None else format_number(start),
            format_number(value),
            f"on its {best.on_bounds[path]} bound" if path in best.on_bounds else "",
        ]
        for path, value in best.values.items()
    )
    print_table(best.alternative or "", ["Input", "Start", heading, ""], inputs, "lrrl")
    rows, named = [], {re.split("[<>≤≥]", text)[0].strip() for text in goal}
    for name, start, value in zip(best.metrics.index, best.start_metrics, best.metrics, strict=True):
        stock_moved = name.startswith("stock.") and value != start
        if "." not in name or name.startswith("service_done.") or stock_moved or name in named:
            error = best.metrics.get(f"standard_error.{name}")
            noise = [] if best.runners_up is None else ["" if error is None else format_metric(name, error)]
            change = f"{value / start - 1:+.2%}" if start else ""
            unit = metric_unit(name, best.scenario.currency)
            rows.append([name, format_metric(name, start), format_metric(name, value), *noise, change, unit])
    numbers = ["Start", heading, *["±"] * (best.runners_up is not None), "Change"]
    print_table("", ["Metric", *numbers, ""], rows, f"l{'r' * len(numbers)}l")
    if best.feasible and "total_cost" in best.metrics:
        saving = best.start_metrics["total_cost"] - best.metrics["total_cost"]
        money = f"{format_metric('total_cost', abs(saving))} {metric_unit('total_cost', best.scenario.currency)}"
        print(
            f"With lost revenue counted, the tuned design {f'saves {money}' if saving >= 0 else f'costs {money} more'}."
        )


def _verified(best: "omjax.Tuned") -> dict[str, Any]:
    verified = best.verified
    assert verified
    means = {"start": verified.start.to_dict(), "tuned": verified.tuned.to_dict()}
    return vars(verified) | means | {"confirmed": verified.confirmed}


def _print_verified(best: "omjax.Tuned", currency: str) -> None:
    verified = best.verified
    assert verified
    metric = verified.metric
    rows = (
        [
            name,
            *(format_metric(name, means[name]) for means in (verified.start, verified.tuned)),
            metric_unit(name, currency),
        ]
        for name in dict.fromkeys(["availability", "opex", "total_cost", "lcoe", metric])
    )
    print_table(
        f"By simulation, on the same {verified.histories:,} histories", ["", "Start", "Tuned", ""], rows, "lrrl"
    )
    _print_gain(best)
    if verified.unmet:
        print(f"In the simulation, the tuned design misses {' and '.join(verified.unmet)}.")


def _print_race(best: "omjax.Tuned", runners_up: "pd.DataFrame") -> None:
    assert best.verified
    metric = best.verified.metric
    print(
        f"These figures are simulated, on {best.verified.histories:,} fresh histories; ± is the standard error. "
        f"Tuning took {best.histories:,} in all."
    )
    _print_gain(best)
    if len(runners_up):
        metrics = [name for name in runners_up.columns if name not in best.values][:-2]
        gaps = runners_up[["behind", "standard_error"]].map(lambda gap: format_metric(metric, gap))
        shown = runners_up.drop(columns=list(gaps)).assign(behind=gaps["behind"] + " ± " + gaps["standard_error"])
        print()
        print_designs("Runners-up that cannot be told apart from it", shown, metrics)
    elif best.feasible:
        print("No runner-up comes within the noise of it.")


def _print_gain(best: "omjax.Tuned") -> None:
    verified = best.verified
    assert verified
    metric = verified.metric
    gain = f"{metric} is {'better' if verified.gain >= 0 else 'worse'} by {format_metric(metric, abs(verified.gain))}"
    verdict = "confirmed: it is larger than the noise" if verified.confirmed else "not confirmed"
    verdict += "" if verified.confirmed or verified.gain < -2 * verified.standard_error else ": it is within the noise"
    print(f"{gain}, with a standard error of {format_metric(metric, verified.standard_error)}. The gain is {verdict}.")
