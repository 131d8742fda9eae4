"""`simulation`: random lives of a farm, job by job. It is the reference that the faster models are judged by."""

import collections
from collections.abc import Iterator

from omjax.errors import notify
from omjax.models import economics, unused
from omjax.models.model import FRUGAL, Batching, Gradient, Host, Model, Setting, paths_set
from omjax.models.simulation import summary
from omjax.models.simulation.routes import find_routes, why_never
from omjax.models.simulation.tables import Tables, tables_of
from omjax.models.simulation.work import works_of
from omjax.scenario import Scenario
from omjax.scenario.section import Section
from omjax.scenario.vessel import Vessel


def _tabulate(setting: Setting) -> Tables:
    """Take the weather, and name the jobs that can never be done in it."""
    scenario, tables, works = setting.scenario, tables_of(setting), works_of(setting.scenario)
    routes, never = find_routes(scenario, tables, works), collections.defaultdict[str, list[str]](list)
    for row, work in enumerate(works):
        if work.per_h > 0 and (reason := why_never(scenario, routes, row, work)):
            never[reason].append(work.path)
    for reason, paths in never.items():
        notify(f"{', '.join(dict.fromkeys(paths))} can never be done: {reason}.")
    return tables


def _ignores(scenario: Scenario, tables: Tables) -> Iterator[str]:
    def keys(section: Section) -> Iterator[str]:
        yield from unused.when_stepping(
            scenario, section, tables.weather.power is not None, tables.weather.wind is not None
        )
        if not isinstance(section, Vessel):
            return
        yield from ["sails"] if not section.commutes or section.flies else []
        if not section.is_chartered:
            yield from ("finishes_job", "booked_dates")
        elif section.booked_dates:
            yield from ("collection_h", "mobilisation_h", "charter_h", "renews", "request_threshold")
        elif section.renews or not section.charter_h:
            yield "finishes_job"

    return paths_set(scenario, keys)


MODEL = Model(
    summary.run,
    economics.lacks,
    _tabulate,
    _ignores,
    is_by_job=True,
    host=Host(summary.names, summary.each_history),
    revision=2,
    batching=Batching(block=1),
    gradient=Gradient(by_differences=True, is_noisy=True),
    effort=FRUGAL,
)
