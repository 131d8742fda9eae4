"""`simulation`: random lives of a farm, job by job. It is the reference that the faster models are judged by."""

import collections

from omjax.errors import notify
from omjax.models import caveats, economics, farm_reads
from omjax.models import conditions as c
from omjax.models.model import FRUGAL, Batching, Gradient, Host, Model, Sampling, Setting
from omjax.models.reads import When, read
from omjax.models.simulation import summary
from omjax.models.simulation.routes import find_routes, renews, why_never
from omjax.models.simulation.tables import Tables, tables_of
from omjax.models.simulation.work import works_of


def _vet(setting: Setting, tables: Tables) -> None:
    """Name the jobs that can never be done in this weather."""
    caveats.of_all(setting)
    scenario, works = setting.scenario, works_of(setting.scenario)
    routes, never = find_routes(scenario, tables, works), collections.defaultdict[str, list[str]](list)
    for row, work in enumerate(works):
        if work.per_h > 0 and (reason := why_never(scenario, routes, row, work)):
            never[reason].append(work.path)
    for reason, paths in never.items():
        notify(f"{', '.join(dict.fromkeys(paths))} can never be done: {reason}.")


_LEAVES = When(lambda at: not renews(at.section), "that vessel stays for as long as it has work")
_MOVES = c.any_among(c.with_carriers(c.sent_to_jobs), lambda v: v.speed_km_h is not None, "no vessel has a speed")
READS = (
    farm_reads.STEPPING
    | read("site", "spacing_km", _MOVES)
    | read("crew", "minimum_work_h jobs_per_shift unfinished_first")
    | read("vessels.*", "speed_km_h transfer_h teams from_year until_year", c.USED)
    | read("vessels.*", "from_year until_year", c.PERMANENT)
    | read("vessels.*", "passengers", c.among(c.carriers(c.sent_to_jobs), c.CARRIES_NOBODY))
    | read("vessels.*", "sails", c.COMMUTES, When(lambda at: not at.section.flies, "that vessel flies"), c.USED)
    | read("vessels.*", "booked_dates", c.CHARTERED, c.WORKS)
    | read("vessels.*", "collection_h mobilisation_h charter_h request_threshold", c.CHARTERED, c.WORKS, c.ORDERED)
    | read("vessels.*", "renews", c.CHARTERED, c.WORKS, c.ORDERED, c.has("charter_h"))
    | read("vessels.*", "finishes_job", c.CHARTERED, c.WORKS, _LEAVES)
    | read("failures.* service.*", "priority stays_stopped")
    | read("failures.*", "one_window")
    | read("service.*", "first_due_h")
    | read("simulation", "histories weather_years")
)

MODEL = Model(
    summary.run,
    economics.lacks,
    tables_of,
    READS,
    _vet,
    host=Host(summary.names, summary.each_history, Sampling(summary.lives, summary.in_full, summary.jobs)),
    revision=2,
    batching=Batching(block=1),
    gradient=Gradient(by_differences=True, is_noisy=True),
    effort=FRUGAL,
)
