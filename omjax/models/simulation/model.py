"""`simulation`: random lives of a farm, job by job. It is the reference that the faster models are judged by."""

import collections
from collections.abc import Iterator

from omjax.errors import notify
from omjax.models import caveats, economics
from omjax.models.model import FRUGAL, Batching, Gradient, Host, Model, Sampling, Setting
from omjax.models.simulation import summary
from omjax.models.simulation.hindrances import why_never
from omjax.models.simulation.homes import homes_of
from omjax.models.simulation.reads import READS
from omjax.models.simulation.routes import find_routes
from omjax.models.simulation.tables import Tables, tables_of
from omjax.models.simulation.work import Work, works_of
from omjax.scenario import Scenario
from omjax.scenario.assets import STRING, is_on_the_grid, rows_of


def _vet(setting: Setting, tables: Tables) -> None:
    """Name the jobs that can never be done in this weather."""
    caveats.of_all(setting)
    scenario, works = setting.scenario, works_of(setting.scenario)
    homes = homes_of(scenario, works)
    routes, never = find_routes(scenario, tables, works), collections.defaultdict[str, list[str]](list)
    for row, work in enumerate(works):
        if work.per_h > 0 and (reason := why_never(scenario, routes, homes, row, work)):
            never[reason].append(work.path)
    for reason, paths in never.items():
        notify(f"{', '.join(dict.fromkeys(paths))} can never be done: {reason}.")
    for assumption in dict.fromkeys(each for work in works for each in _assumptions(scenario, work)):
        notify(assumption)


def _assumptions(scenario: Scenario, work: Work) -> Iterator[str]:
    assert scenario.farm
    job = work.job
    if job.asset == "array_cable" and job.units is None and rows_of(scenario.farm, job) is None:
        yield f"No farm.layout gives the array cables, so the turbines are taken to stand in strings of {STRING}."
    if (layout := scenario.farm.layout) and is_on_the_grid(job):
        idle = [layout.names[row] for row in rows_of(scenario.farm, job) or () if not layout.behind[row]]
        yield from [f"No turbine of the layout feeds {', '.join(idle)}, so a fault there stops none."] * bool(idle)
    if job.location == "port" and not work.towing:
        yield f"{work.path} is done at the farm, as none of its vessels is a boat with a speed."
    elif work.towing and job.is_towed and not any(scenario.vessels[n].towing_speed_km_h for n in work.towing.party):
        yield f"{job.vessel} has no towing_speed_km_h, so it tows at its speed_km_h."


MODEL = Model(
    summary.run,
    economics.lacks,
    tables_of,
    READS,
    _vet,
    host=Host(summary.names, summary.each_history, Sampling(summary.lives, summary.in_full, summary.jobs)),
    revision=3,
    batching=Batching(block=1),
    gradient=Gradient(by_differences=True, is_noisy=True),
    effort=FRUGAL,
)
