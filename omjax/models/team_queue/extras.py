"""The technicians and boats that are hired for the season of a service, beyond those of the whole year."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from omjax.models.fleet import is_crew_boat
from omjax.models.steady.work import Task, Work, seats_of
from omjax.models.team_queue.months import Months, months_of
from omjax.models.team_queue.season import Season
from omjax_kernels.access.days import whole_units
from omjax_kernels.maths.numerics import Real, computed_once, divide, greater, lesser


class Extras(NamedTuple):
    """Those for one service, in each shift, and what they cost in a year."""

    technicians: Real
    boats: Real
    technicians_cost: Real
    boats_cost: Real


def extras(work: Work, seasons: Sequence[tuple[Months, Season]], relaxed: bool) -> list[Extras]:
    """For each service, what the permanent technicians and seats cannot do beside the repairs of its season.

    Services whose seasons overlap share a shortfall in proportion to their work.
    """
    spans = [months_of(task) for task in work.services]
    weights = [[span.shared_with(months) / span.length for months, _ in seasons] for span in spans]

    def mean(i: int, values: Sequence[Real]) -> Real:
        return sum(weight * value for weight, value in zip(weights[i], values, strict=True))

    people = [
        computed_once(
            work.farm.turbines
            * task.load
            * task.job.technicians
            * task.possible
            * (12 / spans[i].length)
            / mean(i, [season.service_calm[i] for _, season in seasons])
        )
        for i, task in enumerate(work.services)
    ]

    def shortfall(i: int, repairs: Mapping[str, Real], services: Sequence[Real], places: Real) -> Real:
        """Of some places that each task takes up for a share of its jobs, those that a service lacks."""
        busy = mean(i, [sum(share * s.repairing[name] for name, share in repairs.items()) for _, s in seasons])
        overlaps = (spans[i].shared_with(span) / spans[i].length for span in spans)
        asked = sum(count * share * overlap for count, share, overlap in zip(people, services, overlaps, strict=True))
        return people[i] * services[i] * lesser(divide(greater(busy + asked - places, 0.0), asked), 1.0)

    found = []
    crew = work.crew
    wage = crew.cost_per_year if crew.extra_cost_per_year is None else crew.extra_cost_per_year
    for i, task in enumerate(work.services):
        lacking = shortfall(i, dict.fromkeys(work.repairs, 1.0), [1.0] * len(spans), crew.technicians)
        technicians, name = whole_units(lacking, relaxed), task.route.legs[0].carrier
        boats: Real = 0.0
        if (boat := work.vessels[name]).passengers is not None and is_crew_boat(boat):
            aboard = {key: _seating(repair, name) for key, repair in work.repairs.items()}
            seats = shortfall(i, aboard, [_seating(other, name) for other in work.services], seats_of(boat))
            boats = whole_units(seats / boat.passengers, relaxed)
        years = spans[i].length / 12
        found.append(
            Extras(
                technicians,
                boats,
                technicians * crew.shifts_per_day * wage * years,
                boats * boat.day_rate * 365 * years,
            )
        )
    return found


def _seating(task: Task, carrier: str) -> Real:
    return sum((leg.seating for leg in task.route.legs if leg.carrier == carrier), 0.0)
