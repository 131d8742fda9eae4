"""The time, the cost and the fuel of one operation of each row. Arrays are (row, lane)."""

from collections.abc import Sequence
from typing import NamedTuple

import jax.numpy as jnp
from jax import Array

from omjax.models.operations.access import Measured, waits
from omjax.models.operations.layout import Row
from omjax.models.operations.outings import Outings, by_row, flags, outings_of
from omjax.scenario import Scenario
from omjax.scenario.marine import Campaign
from omjax.scenario.schema import HOURS_PER_YEAR, Failure, Service
from omjax_kernels.access.days import DAY_H
from omjax_kernels.access.voyages import paid_h
from omjax_kernels.economics.fuel import Loads, fuel_kg
from omjax_kernels.logistics.flights import round_trip_cost
from omjax_kernels.maths.lanes import stored, total
from omjax_kernels.maths.numerics import greater


class Each(NamedTuple):
    """Cost and fuel are an operation's share of its group's. Its times are those of an operation alone."""

    wait_h: Array
    time_h: Array
    """The operation time: from a failure, or from the start of the preparation, to the end of the work."""
    lost_h: dict[str, Array]
    """That time by cause, weighted by the share of the output that is lost."""
    busy_h: Array
    """Its share of the time that its group takes, waits and nights included."""
    costs: dict[str, Array]
    fuel_kg: Loads
    fuel_litres: Array
    co2_kg: Array
    has_no_window: Array


def access_of(
    scenario: Scenario, measured: Measured | None, rows: Sequence[Row], relaxed: bool
) -> tuple[Outings, Array, Array]:
    """The outings, the wait for each window, and where there is none or no vessel. That wait is the farm's life."""
    assert scenario.farm
    outings = outings_of(scenario, rows, relaxed)
    wait_h, blocked = waits(scenario, measured, rows, outings.window_h, relaxed)
    blocked |= outings.parties(lambda v: None if v.count is None else 1.0 * (v.count < 0.5)).any(axis=0)
    return outings, stored(jnp.where(blocked, scenario.farm.life_years * HOURS_PER_YEAR, wait_h)), blocked


def each_of(scenario: Scenario, measured: Measured | None, rows: Sequence[Row], relaxed: bool) -> Each:
    """Work out every row at once."""
    outings, wait_h, blocked = access_of(scenario, measured, rows, relaxed)
    parties, stay, voyages = outings.parties, outings.stay, outings.voyages * outings.turns
    preparation_h = by_row(rows, lambda row: row.job.preparation_h)
    windows = greater(stay.hours, 1e-9) / greater(outings.window_h, 1e-9)
    waiting_h = voyages * windows * wait_h + outings.turns * (outings.ashore_h + outings.nights_ashore_h)
    at_sea_h = outings.turns * (stay.hours + stay.nights_h)
    manned_h = outings.teams * (preparation_h + voyages * stay.hours + outings.turns * outings.ashore_h)

    def per_operation(value: Array) -> Array:
        return stored(total(outings.shares * value))

    def of_vessels(value: Array) -> Array:
        return per_operation(total(value))

    hired, flies = parties.flag(lambda v: v.is_chartered), parties.flag(lambda v: v.flies)
    period_h, hour_rate = parties(lambda v: v.charter_h), hired * parties(lambda v: v.day_rate) / DAY_H
    hire_h = paid_h(preparation_h + at_sea_h, period_h, relaxed)
    hire_h += (outings.voyages - 1) * paid_h(at_sea_h, period_h, relaxed)
    waiting_rate = hired * parties(lambda v: v.day_rate if v.waiting_day_rate is None else v.waiting_day_rate) / DAY_H
    # A helicopter drops its crew and comes back for it.
    trips, transfers_h = voyages * stay.trips * (1.0 + flies), 2 * parties(lambda v: v.transfer_h)
    flight_cost = round_trip_cost(
        parties(lambda v: v.hour_rate), outings.sailing_h + transfers_h, parties(lambda v: v.minimum_flight_h)
    )
    parts, is_service = by_row(rows, lambda row: row.parts_cost), flags(rows, lambda row: isinstance(row.job, Service))
    costs = {
        "charter": of_vessels(hour_rate * hire_h),
        "waiting": of_vessels(waiting_rate * waiting_h),
        "mobilisation": of_vessels(hired * parties(lambda v: v.mobilisation_cost)),
        "flights": of_vessels(flies * trips * flight_cost),
        "personnel": by_row(rows, lambda row: row.job.personnel_cost_per_h) * per_operation(manned_h),
        "equipment": by_row(rows, lambda row: row.job.equipment_cost_per_h) * per_operation(manned_h),
        "parts": parts * ~is_service,
        "service": parts * is_service,
    }
    standing_h = trips * transfers_h + ~flies * voyages * outings.work_h
    burnt = fuel_kg(
        parties(lambda v: v.power_kw),
        parties(lambda v: v.fuel_kg_per_kwh),
        Loads(parties(lambda v: v.sailing_load), parties(lambda v: v.towing_load), parties(lambda v: v.working_load)),
        Loads(trips * outings.sailing_h, trips * outings.towing_h, standing_h),
    )
    time_h, lost_h = _downtime(rows, outings, wait_h[0], preparation_h)
    return Each(
        wait_h=wait_h[0],
        time_h=time_h,
        lost_h=lost_h,
        busy_h=per_operation(preparation_h + waiting_h + outings.voyages * at_sea_h),
        costs=costs,
        fuel_kg=Loads(*(of_vessels(jnp.asarray(kg)) for kg in burnt)),
        fuel_litres=of_vessels(sum(burnt) * parties(lambda v: 1 / v.fuel_kg_per_litre)),
        co2_kg=of_vessels(sum(burnt) * parties(lambda v: v.co2_kg_per_kg)),
        has_no_window=blocked[0] | (blocked & (outings.shares > 0)).any(axis=0),
    )


def _downtime(
    rows: Sequence[Row], outings: Outings, wait_h: Array, preparation_h: Array
) -> tuple[Array, dict[str, Array]]:
    """Before preventive work the device runs through the wait, and on site through the nights too.

    One that is towed to port makes nothing from the first voyage on, whatever the failure's effect.
    """
    stay, voyages = outings.stay, outings.voyages
    failed, in_port = flags(rows, lambda row: row.kind == "corrective"), voyages > 1
    loss = by_row(rows, lambda row: 0.0 if isinstance(row.job, Campaign) else row.job.power_loss)
    away = jnp.where(in_port & flags(rows, lambda row: row.job.is_towed), 1.0, loss)
    lead_h = by_row(rows, lambda row: row.job.lead_time_h if isinstance(row.job, Failure) else 0.0)
    ready_h = greater(preparation_h, failed * lead_h)
    arrival_h = outings.parties(lambda v: v.mobilisation_h if v.is_chartered else None).max(axis=0)[0]
    before = {
        "storm": failed * wait_h,
        "preparation": ready_h,
        "lifting": failed * greater(arrival_h - ready_h, 0.0),
    }
    during = {
        "storm": in_port * wait_h,
        "travel": voyages * stay.trips[0] * outings.round_trip_h[0],
        "repair": voyages * outings.work_h[0] + outings.ashore_h,
        "shift": (failed | in_port) * (voyages * stay.nights_h[0] + outings.nights_ashore_h),
    }
    lost_h = {cause: loss * before.get(cause, 0.0) + away * during.get(cause, 0.0) for cause in before | during}
    by_cause = {cause: failed * hours for cause, hours in lost_h.items()}
    by_cause["service"] = ~failed * jnp.asarray(sum(lost_h.values()))
    return stored(jnp.asarray(sum(before.values()) + sum(during.values()))), stored(by_cause)
