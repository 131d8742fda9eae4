"""From the totals of each history to its metrics. Every value has one entry for each history."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from omjax.models.fleet import flight_cost
from omjax.models.output import capacity_kw
from omjax.models.simulation import cash
from omjax.models.simulation.fleets import only_tows
from omjax.models.simulation.money import arrivals, lcoe, possible_mwh, seasonal_boats, standing_costs, vessels_there
from omjax.models.simulation.routes import sail_h
from omjax.models.simulation.shelves import parts_of
from omjax.models.simulation.stays import voyage_to_port_h
from omjax.models.simulation.tables import Tables
from omjax.models.simulation.work import Work, is_grid_failure, works_of
from omjax.scenario import Scenario
from omjax.scenario.vessel import Vessel
from omjax_kernels.simulation.records.codes import YEAR_H

Values: TypeAlias = dict[str, Any]

_RATES = {"out": "cost", "waiting": "waiting", "voyage": "voyage"}
"""Each kind of hour on hire, with its rate."""


class Results(NamedTuple):
    """The metrics of all farm models, those that only the stepping ones have, and some by year as (history, year)."""

    common: Values
    further: Values
    by_year: Values
    weights: Values
    """For a metric that is a mean over some events of a history, their number."""
    yearly: cash.Yearly
    flows: cash.Flows


class Totals:
    """The totals of some histories of a design."""

    def __init__(self, scenario: Scenario, tables: Tables, tallies: NDArray[Any]) -> None:
        assert scenario.farm
        self.scenario, self.tables, self.works = scenario, tables, works_of(scenario)
        self.farm, self.tasks, self.parts = tallies["farm"][:, 0], tallies["tasks"], tallies["parts"]
        self.months, self.years = tallies["months"], tallies["years"]
        self.fleets = {name: tallies["fleets"][:, place] for place, name in enumerate(scenario.vessels)}
        self.turbines, self.life_years = round(scenario.farm.turbines), scenario.farm.life_years
        self.life_h = self.life_years * YEAR_H
        self.nothing = np.zeros(len(tallies))

    def of(self, field: str, chosen: Callable[[Work], bool], times: str | None = None) -> Any:
        """The sum over some works of a total, or of the product of two."""
        values = self.tasks[field] * self.tasks[times] if times else self.tasks[field]
        return 1.0 * values[:, [place for place, work in enumerate(self.works) if chosen(work)]].sum(axis=1)

    def by_class(self, group: str, field: str, *kinds: str) -> Values:
        """For one turbine in a year, over some kinds of work, for each class of failure that has any."""
        names = dict.fromkeys(work.name for work in self.works if work.kind in kinds)
        return {
            f"{group}.{name}": self.of(field, lambda work, n=name: work.name == n and work.kind in kinds)  # type: ignore[misc]
            / (self.turbines * self.life_years)
            for name in names
        }

    def only_tows(self, name: str) -> bool:
        """Whether a vessel has work in port, and no other."""
        return only_tows([w for w in self.works if name in (w.towing.party if w.towing else w.at_the_farm)])

    def vessels(self, chosen: Callable[[Vessel], bool]) -> list[tuple[str, Vessel, Any]]:
        """Some kinds of vessel, with their totals."""
        return [(name, vessel, self.fleets[name]) for name, vessel in self.scenario.vessels.items() if chosen(vessel)]

    @functools.cached_property
    def mwh_per_hour(self) -> Any:
        """Of one turbine at its mean output. A series that does not give that mean only weighs the hours."""
        power = self.tables.weather.power
        scale = self.nothing + 1 if power else self.life_h / self.years["possible"].sum(axis=1)
        return possible_mwh(self.scenario, self.tables) / YEAR_H / self.turbines * scale


def results(totals: Totals) -> Results:
    """Price some histories."""
    scenario, years, turbines = totals.scenario, totals.years, totals.turbines
    assert scenario.farm
    possible, mwh = years["possible"].sum(axis=1), totals.mwh_per_hour
    lost = np.clip(years["lost"].sum(axis=1) / (turbines * possible), 0.0, 1.0)
    possible_mwh = mwh * turbines * possible / totals.life_years
    costs = _costs(totals)
    yearly, lost_by_year = _yearly(totals)
    flows = cash.flows_of(scenario, yearly)
    opex, lost_revenue = sum(costs.values()), lost_by_year.sum(axis=1) / totals.life_years
    common = {
        "availability": np.clip(1 - years["down_h"].sum(axis=1) / (turbines * totals.life_h), 0.0, 1.0),
        "energy_availability": 1 - lost,
        "energy_mwh": possible_mwh * (1 - lost),
        "opex": opex,
        "lost_revenue": lost_revenue,
        "total_cost": opex + lost_revenue,
        "lcoe": lcoe(scenario, opex, possible_mwh * (1 - lost)),
        **_downtime(totals),
        **{f"cost.{line}": totals.nothing + cost for line, cost in costs.items()},
        **totals.by_class("failures_per_year", "opened", "failure", "early"),
        **_levels(totals),
        **_fuel(totals),
        "npv": flows.net @ cash.discount_factors(scenario),
        **({"irr": cash.irr(flows.net, totals.life_years)} if totals.tables.has_capex else {}),
        "opex_per_kw": opex / float(capacity_kw(scenario.farm)),
        **_warranty(totals, yearly),
    }
    whole, by_month = totals.tables.whole_years, _by_period(totals, totals.months)
    by_month["energy_mwh"] /= totals.life_years
    months = {f"by_month.{name}.{m + 1:02}": v[:, m] for name, v in by_month.items() for m in range(12 * (whole > 0))}
    by_year = {name: getattr(yearly, name) for name in ("availability", "energy_mwh", "opex")}
    # A life that a function is given may be shorter than its scenario's. The years that it lacks have no value.
    missing = np.full((len(years), max(whole - years.shape[1], 0)), np.nan)
    by_year = {name: np.concatenate([v[:, :whole], missing], axis=1) for name, v in by_year.items()}
    by_demand, demands = _by_demand(totals)
    return Results(
        common, by_demand | _further(totals) | _chances(totals, yearly) | months, by_year, demands, yearly, flows
    )


def _by_period(totals: Totals, periods: Any) -> Values:
    made = np.maximum(totals.turbines * periods["possible"] - periods["lost"], 0.0)
    return {
        "availability": np.clip(1 - _share(periods["down_h"], totals.turbines * periods["lived_h"]), 0.0, 1.0),
        "energy_mwh": totals.mwh_per_hour[:, None] * made,
    }


def _yearly(totals: Totals) -> tuple[cash.Yearly, Any]:
    """With the revenue that is lost in each year."""
    scenario, years, mwh = totals.scenario, totals.years, totals.mwh_per_hour[:, None]
    assert scenario.finance
    possible, ends_h = totals.turbines * years["possible"], cash.year_ends(totals.life_years) * YEAR_H
    standing = sum(standing_costs(scenario, ends_h[:-1], ends_h[1:]).values()) + scenario.finance.fixed_cost_per_year
    lost = np.clip(years["lost"], 0.0, possible)
    if totals.tables.prices:
        levels = cash.price_levels(scenario.finance, years.shape[1])
        worth, lost_worth = totals.turbines * years["worth"] * levels, years["lost_worth"] * levels
    else:
        prices = cash.yearly_prices(scenario.finance, years.shape[1])
        worth, lost_worth = possible * prices, lost * prices
    return cash.Yearly(
        **_by_period(totals, years),
        energy_availability=1 - _share(lost, possible),
        revenue=mwh * (worth - lost_worth),
        opex=years["cost"] + standing * np.diff(ends_h) / YEAR_H,
    ), mwh * lost_worth


def _warranty(totals: Totals, yearly: cash.Yearly) -> Values:
    """The damages of a year in which it holds."""
    assert totals.scenario.finance
    if (warranty := totals.scenario.finance.warranty) is None:
        return {}
    points = cash.shortfalls(warranty, yearly)
    spans = np.diff(cash.year_ends(totals.life_years))[: points.shape[1]]
    return {"warranty_damages": points @ spans / spans.sum() * warranty.damages_per_point}


def _chances(totals: Totals, yearly: cash.Yearly) -> Values:
    assert totals.scenario.finance
    if (warranty := totals.scenario.finance.warranty) is None:
        return {}
    is_missed = cash.shortfalls(warranty, yearly) > 0
    return {
        "chance_of_missing_warranty": is_missed.mean(axis=1),
        "chance_of_ever_missing_warranty": 1.0 * is_missed.any(axis=1),
    }


def _share(part: Any, whole: Any) -> Any:
    return part / np.where(whole > 0, whole, np.inf)


def _downtime(totals: Totals) -> Values:
    farm = totals.farm
    hours = {
        **{cause: farm[f"{cause}_h"] for cause in ("storm", "repair", "crew", "lifting", "preparation")},
        "shift": farm["off_shift_h"],
        "spares": totals.tasks["stopped_h"][:, len(totals.works) :].sum(axis=1),
        "service": totals.of("stopped_h", lambda work: work.is_service),
        "grid": totals.of("stopped_h", is_grid_failure),
    }
    if any(work.towing for work in totals.works):
        hours |= {"berth": farm["berth_h"], "towing": farm["towing_h"]}
    turbine_years = totals.turbines * totals.life_years
    # Sums of differences leave a trace of rounding where there should be nothing.
    return {f"downtime_h.{cause}": np.where(h > 1e-6, h, 0.0) / turbine_years for cause, h in hours.items()}


def _costs(totals: Totals) -> Values:
    scenario, parts = totals.scenario, totals.parts
    assert scenario.finance
    hired, flying = totals.vessels(lambda vessel: vessel.is_chartered), totals.vessels(lambda vessel: vessel.flies)
    spent = {
        "charter": sum(f[f"{hours}_h"] * f[f"{rate}_per_h"] for _, _, f in hired for hours, rate in _RATES.items()),
        "mobilisation": sum(fleet["trips"] * vessel.mobilisation_cost for _, vessel, fleet in hired),
        "flights": sum(fleet["trips"] * flight_cost(scenario.site, vessel) for _, vessel, fleet in flying),
        "parts": totals.of("finished", lambda work: not work.is_service, "price"),
        "service": totals.of("finished", lambda work: work.is_service, "price"),
        "deferred": totals.of("undone", lambda _: True, "price") + totals.of("undone", lambda _: True, "neglect"),
        "stock_holding": ((parts["held_h"] + parts["on_hand"] * totals.life_h) * parts["holding_per_h"]).sum(axis=1),
        "stock_orders": (parts["orders"] * parts["order_cost"]).sum(axis=1),
    }
    if scenario.stock and scenario.stock.has_emergencies:
        spent["stock_emergency"] = (parts["emergencies"] * parts["emergency_cost"]).sum(axis=1)
    if any(work.towing for work in totals.works):
        spent["port"] = totals.farm["quay_h"] * totals.farm["quay_per_h"] + totals.of(
            "finished", lambda _: True, "labour"
        )
    standing = standing_costs(scenario, 0.0, totals.life_h)
    return {
        **standing,
        **{line: cost / totals.life_years + standing.get(line, 0.0) for line, cost in spent.items()},
        "fixed": scenario.finance.fixed_cost_per_year,
    }


def _levels(totals: Totals) -> Values:
    levels, parts = 1.0 * totals.parts["level"], parts_of(totals.scenario)
    value = {"stock_value": levels @ np.array([part.price for part in parts.values()])} if parts else {}
    return {f"stock.{name}": levels[:, place] for place, name in enumerate(parts)} | value


def _by_demand(totals: Totals) -> tuple[Values, Values]:
    """The means over each part's demands, and the number of those. A part that is never wanted is always at hand."""
    parts, names = totals.parts, list(enumerate(parts_of(totals.scenario)))
    groups = {
        "fill_rate": 1 - _share(parts["missed"], parts["wanted"]),
        "stock_wait_h": _share(parts["waited_h"], parts["wanted"]),
    }
    means = {f"{group}.{name}": values[:, place] for group, values in groups.items() for place, name in names}
    return means, {f"{group}.{name}": parts["wanted"][:, place] for group in groups for place, name in names}


def _fuel(totals: Totals) -> Values:
    """From the hours that each vessel sails, and those that it stands by at the farm."""
    scenario, burnt = totals.scenario, []
    assert scenario.site
    for name, vessel, fleet in totals.vessels(lambda vessel: vessel.power_kw is not None):
        sailing_h = fleet["trips"] * 2 * sail_h(scenario, vessel)
        working_h = fleet["out_h"] - sailing_h
        if totals.only_tows(name):
            sailing_h = working_h = totals.nothing
        elif vessel.is_chartered or vessel.at_sea_h is not None:
            sailing_h = fleet["trips"] * 2 * voyage_to_port_h(scenario, vessel)
        elif vessel.round_the_clock and not vessel.is_chartered and not vessel.flies:
            working_h = totals.nothing + vessels_there(vessel, 0.0, totals.life_h) * totals.life_h
        working_h = working_h + fleet["voyage_h"] * (totals.only_tows(name) or vessel.commutes)
        sailing_h, towing_h = sailing_h + fleet["alone_h"], fleet["towing_h"]
        working_h = np.maximum(working_h - fleet["alone_h"] - towing_h, 0.0)
        loads = vessel.sailing_load * sailing_h + vessel.towing_load * towing_h + vessel.working_load * working_h
        kwh = (vessel.power_kw or 0.0) * loads
        burnt.append((vessel, kwh * vessel.fuel_kg_per_kwh / totals.life_years))
    if not burnt:
        return {}
    return {
        "fuel_kg": sum(kg for _, kg in burnt),
        "fuel_litres": sum(kg / vessel.fuel_kg_per_litre for vessel, kg in burnt),
        "co2_kg": sum(kg * vessel.co2_kg_per_kg for vessel, kg in burnt),
    }


def _further(totals: Totals) -> Values:
    hired, flying = totals.vessels(lambda vessel: vessel.is_chartered), totals.vessels(lambda vessel: vessel.flies)
    services = {work.name: totals.tasks[:, place] for place, work in enumerate(totals.works) if work.is_service}
    seasonal = seasonal_boats(totals.scenario)
    return {
        **totals.by_class("failure_downtime_h", "stopped_h", "failure", "early", "planned"),
        **totals.by_class("renewals_per_year", "finished", "planned"),
        **{
            f"service_done.{name}": 1 - _share(t["undone"], t["undone"] + t["finished"]) for name, t in services.items()
        },
        "open_repairs": totals.of("undone", lambda work: not work.is_service),
        **_use(totals),
        **{f"on_hire.{name}": fleet["out_h"] / totals.life_h for name, _, fleet in hired},
        **{f"mobilisations_per_year.{name}": fleet["trips"] / totals.life_years for name, _, fleet in hired},
        **{f"on_hire.{n}": totals.nothing + vessels_there(v, 0.0, totals.life_h) for n, v in seasonal.items()},
        **{
            f"mobilisations_per_year.{n}": totals.nothing + arrivals(v, 0.0, totals.life_h) for n, v in seasonal.items()
        },
        **_port(totals),
        **{f"flights_per_year.{name}": fleet["trips"] / totals.life_years for name, _, fleet in flying},
    }


def _port(totals: Totals) -> Values:
    if not any(work.towing for work in totals.works):
        return {}
    return {"tows_per_year": totals.farm["tows"] / totals.life_years, "at_quay": totals.farm["quay_h"] / totals.life_h}


def _use(totals: Totals) -> Values:
    """Hours on turbines, over those that the shifts hold between their voyages. Storms count as idle."""
    scenario, crew = totals.scenario, totals.scenario.crew
    assert crew
    technicians, days, busy, uses = round(crew.technicians), totals.life_h / 24, totals.nothing, {}
    for name, vessel, fleet in totals.vessels(lambda _: True):
        shift_h = max(crew.shift_h - 2 * (sail_h(scenario, vessel) + vessel.transfer_h), 0.0)
        day_h = 24.0 if vessel.round_the_clock else round(crew.shifts_per_day) * shift_h
        technician_days = _share(fleet["technician_h"], day_h)
        busy = busy + technician_days
        if totals.only_tows(name):
            there_h = (
                fleet["out_h"] if vessel.is_chartered else vessels_there(vessel, 0.0, totals.life_h) * totals.life_h
            )
            uses[f"vessel_use.{name}"] = _share(fleet["voyage_h"], there_h)
        elif vessel.is_chartered:
            uses[f"vessel_use.{name}"] = _share(fleet["worked_h"], fleet["out_h"] / 24 * day_h * fleet["teams"])
        else:
            has_seats = vessel.passengers is not None and not vessel.flies
            room = fleet["seats"] * vessels_there(vessel, 0.0, totals.life_h) if has_seats else technicians
            uses[f"vessel_use.{name}"] = _share(technician_days, days * room)
    return {"crew_use": _share(busy, days * technicians), **uses}
