"""The work that a farm asks for, and the technicians and seats that it has to do it with."""

import functools
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import jax.numpy as jnp

from omjax.models.economics import permanent_count
from omjax.models.fleet import seats_limit_crews
from omjax.models.rates import hazard_per_h
from omjax.models.steady.routes import Access, Leg, Route, route
from omjax.scenario import Scenario
from omjax.scenario.schema import Crew, Failure, Farm, Job, Service
from omjax.scenario.site import Site
from omjax.scenario.vessel import Vessel
from omjax_kernels.maths.numerics import Real, slope_once


class Task(NamedTuple):
    """A class of failure or a service, as work for a crew."""

    job: Job
    route: Route
    per_h: Real
    """How often one turbine needs it."""
    work_h: Real
    """Hours of work on the turbine."""
    in_progress_h: Real
    """Hours from its start to its end in calm weather, nights included."""
    possible: Real
    """1 if there are the people, the seats and the vessel to do it at all, else 0."""

    @property
    def load(self) -> Real:
        """Time in progress for each hour that the turbine runs."""
        return self.per_h * self.in_progress_h

    @property
    def stops(self) -> Real:
        """1 for a failure that stops its turbine until the repair, else 0."""
        return jnp.where(self.job.power_loss >= 1, 1.0, 0.0) if isinstance(self.job, Failure) else 0.0


class Work(NamedTuple):
    """Everything there is to do, and who does it."""

    farm: Farm
    site: Site
    crew: Crew
    vessels: Mapping[str, Vessel]
    repairs: dict[str, Task]
    services: list[Task]

    @property
    def tasks(self) -> list[Task]:
        """The repairs, then the services."""
        return [*self.repairs.values(), *self.services]

    @property
    def in_service(self) -> Real:
        """The share of the time for which a turbine is stopped for service."""
        return sum((task.per_h * task.work_h for task in self.services), 0.0)

    def strain(self, tasks: Iterable[Task], amount: Callable[[Task], Real] = lambda task: task.load) -> Real:
        """The share of the scarcest of technicians and seats that so much of each task takes up."""
        technicians: Real = 0.0
        seats: dict[str, Real] = {}
        for task in tasks:
            people = amount(task) * task.job.technicians
            technicians += people
            for leg in task.route.legs:
                if seats_limit_crews(self.vessels[leg.carrier]):
                    seats[leg.carrier] = seats.get(leg.carrier, 0.0) + people * leg.seating
        shares = [needed / seats_of(self.vessels[name]) for name, needed in seats.items()]
        return functools.reduce(jnp.maximum, shares, technicians / at_least_one(self.crew.technicians))


def plan_work(scenario: Scenario, access: Access) -> Work:
    """Turn each failure class and service into a task with a route to the turbines."""
    farm, site, crew, vessels = scenario.farm, scenario.site, scenario.crew, scenario.vessels
    assert farm and site and crew

    @functools.cache
    def route_by(vessel: str, backup: str | None) -> tuple[Route, Real]:
        way = route(scenario, access, vessel, backup)
        return way, 24 / way.mean(lambda leg: leg.productive_h)

    def task(job: Failure | Service, per_h: Real, work_h: Real) -> Task:
        way, hours_per_work_hour = route_by(job.vessel, job.backup)
        per_h = per_h if job.units is None else per_h * job.units / farm.turbines
        carried = functools.reduce(jnp.maximum, (_can_carry(leg, vessels, job) for leg in way.legs))
        possible = _enough(crew.technicians, job.technicians) * carried
        return Task(job, way, slope_once(per_h), work_h, slope_once(work_h * hours_per_work_hour), possible)

    repairs = {
        name: task(failure, hazard_per_h(scenario, name), failure.diagnosis_h + failure.repair_h)
        for name, failure in scenario.failures.items()
    }
    services = [task(service, 1 / service.interval_h, service.duration_h) for service in scenario.service.values()]
    return Work(farm, site, crew, vessels, repairs, services)


def at_least_one(count: Real) -> Real:
    """A count to divide by. That there is none at all is carried by `Task.possible`."""
    return jnp.where(count >= 1, count, 1.0)


def seats_of(vessel: Vessel) -> Real:
    """In all the vessels of a kind."""
    assert vessel.passengers is not None
    return at_least_one(permanent_count(vessel)) * vessel.passengers


def _can_carry(leg: Leg, vessels: Mapping[str, Vessel], job: Job) -> Real:
    carrier = vessels[leg.carrier]
    return leg.present * (_enough(seats_of(carrier), job.technicians) if seats_limit_crews(carrier) else 1.0)


def _enough(people: Real, team: Real) -> Real:
    """1 from a whole crew up and 0 from one short down, with a ramp between for relaxed counts."""
    return jnp.where(people >= team, 1.0, jnp.maximum(people - team + 1, 0.0))
