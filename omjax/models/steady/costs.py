"""What the work costs in a year: charters, flights, parts and service."""

from typing import NamedTuple

import jax.numpy as jnp

from omjax.models.fleet import flight_cost, hire_cost
from omjax.models.fuel import Ferrying
from omjax.models.steady.availability import Outcome
from omjax.models.steady.charters import Charter, occupied_h, paid_per_worked, share_of, uses
from omjax.models.steady.work import Task, Work
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax_kernels.logistics.flights import crews_per_flight, flights_per_failure
from omjax_kernels.maths.numerics import Real, divide, greater


class Spending(NamedTuple):
    """The cost lines that depend on the work, and the use of vessels behind them."""

    costs: dict[str, Real]
    flights: dict[str, Real]
    """Round trips in a year, by helicopter."""
    on_hire: dict[str, Real]
    """Mean number hired at a time, by vessel on request."""
    mobilisations: dict[str, Real]
    ferrying: dict[str, Ferrying]
    """By boat that has an engine power."""


class _Bill:
    """Adds up the work that is done by cost line, and the work left undone on a line of its own."""

    def __init__(self, work: Work, outcome: Outcome) -> None:
        self.work, self.outcome = work, outcome
        lines = ("charter", "mobilisation", "flights", "parts", "service", "deferred")
        self.costs: dict[str, Real] = dict.fromkeys(lines, 0.0)

    def charge(
        self, line: str, price: Real, repairs: list[tuple[Task, Real]], services: list[tuple[Task, Real]]
    ) -> Real:
        """Charge for an amount of something in each job of each task. Returns the amount used in a year."""
        done: Real = 0.0
        undone: Real = 0.0
        for jobs, hours in ((repairs, self.outcome.exposed_h), (services, HOURS_PER_YEAR)):
            for task, amount in jobs:
                due, share_done = task.per_h * hours * amount, self.outcome.kept * task.possible
                done += due * share_done
                undone += due * (1 - share_done)
        turbines = self.work.farm.turbines
        self.costs[line] += turbines * price * done
        self.costs["deferred"] += turbines * price * undone
        return turbines * done


def spending(work: Work, charters: dict[str, Charter], outcome: Outcome) -> Spending:
    """The costs of the year's work. What cannot be done is still charged, so that neglect is never cheap."""
    bill = _Bill(work, outcome)
    bill.charge("parts", 1.0, [(task, task.job.parts_cost) for task in work.repairs.values()], [])
    bill.charge("service", 1.0, [], [(task, task.job.parts_cost) for task in work.services])
    hires = {name: _hire(bill, name, charter) for name, charter in charters.items()}
    flights = {name: _fly(bill, name) for name, vessel in work.vessels.items() if vessel.flies}
    boats = {name: _ferry(bill, name) for name, v in work.vessels.items() if v.commutes and v.power_kw is not None}
    on_hire, mobilisations = ({name: hire[i] for name, hire in hires.items()} for i in (0, 1))
    return Spending(bill.costs, flights, on_hire, mobilisations, boats)


def _tasks_of(work: Work, name: str) -> list[list[tuple[Task, Real]]]:
    """The repairs and the services in which a vessel has a part, each with its share."""
    return [
        [(task, share_of(task, name)) for task in tasks if uses(task, name)]
        for tasks in (work.repairs.values(), work.services)
    ]


def _hire(bill: _Bill, name: str, charter: Charter) -> tuple[Real, Real]:
    """The mean number on hire, and the mobilisations. Repairs come in batches, and a service is one campaign."""
    vessel, turbines = bill.work.vessels[name], bill.work.farm.turbines
    repairs, services = _tasks_of(bill.work, name)
    mobilisations = bill.charge(
        "mobilisation",
        vessel.mobilisation_cost,
        [(task, share / charter.batch) for task, share in repairs],
        [(task, share / turbines) for task, share in services],
    )
    paid = (
        [(task, share * occupied_h(task) * charter.paid_per_worked) for task, share in repairs],
        [
            (task, share * occupied_h(task) * paid_per_worked(vessel, turbines * occupied_h(task)))
            for task, share in services
        ],
    )
    stormy = next((task.route.stormy for task, _ in (*repairs, *services)), 0.0)
    paid_h = bill.charge("charter", hire_cost(vessel, 1.0, stormy) / 24, *paid)
    return paid_h / HOURS_PER_YEAR, mobilisations


def _ferry(bill: _Bill, name: str) -> Ferrying:
    """A team takes up a boat for the part of a shift that its job takes, as it goes on to the next job."""
    work, outcome = bill.work, bill.outcome
    teams: Real = 0.0
    people: Real = 0.0
    calm: Real = 0.0
    for tasks, hours in ((work.repairs.values(), outcome.exposed_h), (work.services, HOURS_PER_YEAR)):
        for task, leg in [(one, leg) for one in tasks for leg in one.route.legs if leg.carrier == name]:
            jobs = work.farm.turbines * task.per_h * hours * outcome.kept * task.possible * leg.share
            shifts = jobs * task.work_h * work.crew.shifts_per_day / leg.productive_h
            teams, people = teams + shifts, people + shifts * task.job.technicians
            calm = greater(calm, task.route.calm * leg.share)
    return Ferrying(teams, people, calm * 365 * work.crew.shifts_per_day)


def _fly(bill: _Bill, name: str) -> Real:
    """Crews are dropped and fetched in every shift of a job (eqs. 5-15 to 5-18). Service flights are full."""
    work, helicopter = bill.work, bill.work.vessels[name]
    repairs, services = _tasks_of(work, name)
    seats = 1e4 if helicopter.passengers is None else helicopter.passengers

    def shifts(task: Task) -> Real:
        productive_h = next(leg.productive_h for leg in task.route.legs if leg.vessel == name)
        return jnp.maximum(task.work_h * work.crew.shifts_per_day / productive_h, 1.0)

    per_failure: Real = 0.0
    if repairs:
        hazard_per_h = sum(task.per_h for task, _ in repairs)
        team = divide(sum(task.per_h * task.job.technicians for task, _ in repairs), hazard_per_h, 1.0)
        p_fail = -jnp.expm1(-hazard_per_h * 24 / work.crew.shifts_per_day)
        per_failure = flights_per_failure(work.farm.turbines, p_fail, crews_per_flight(seats, team))
    return bill.charge(
        "flights",
        flight_cost(work.site, helicopter),
        [(task, share * shifts(task) * per_failure) for task, share in repairs],
        [
            (
                task,
                share
                * shifts(task)
                * 2
                / jnp.minimum(crews_per_flight(seats, task.job.technicians), work.farm.turbines),
            )
            for task, share in services
        ],
    )
