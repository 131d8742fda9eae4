"""The team-queue model in blocked NumPy, as the baseline for speed and a second implementation.

It has the same formulae and gives the same metrics, for a farm built like Besnard's: a boat, a helicopter for minor
repairs, and one service in spring and summer. It reads the model's own tables of the weather, which are made before
the clock starts. What does not vary stays a scalar, and blocks fit in the cache.
"""

import functools
from collections.abc import Mapping
from typing import Any

import numpy as np

import omjax
from benchmarks.blocked import YEAR_H, Array, in_blocks, possible_energy
from benchmarks.numpy_queue import headlines, named, waiting_ratio
from omjax.models import case_of
from omjax.weather.delay_tables import SEASONS
from omjax.weather.storm_tables import WAVES, WINDS

_SERVICE_PACE = (0, 2, 2, 0)
_CAUSES = ("crew", "storm", "shift", "repair")
_tables: dict[int, Any] = {}


def sweep(farm: omjax.Scenario, designs: Mapping[str, Array], dtype: type, size: int = 8192) -> dict[str, Array]:
    """Every metric of every design, in blocks of the given size."""
    s: Any = farm
    if id(farm) not in _tables:
        _tables[id(farm)] = case_of(farm).tables
    storms, output, _ = _tables[id(farm)]
    # The helicopter's limits do not vary, so its tables shrink to a row.
    limit_m_s = s.vessels["helicopter"].wind_limit_m_s / (10 / storms.wind_height.built_in_m) ** 0.1
    wind = _spline(np.log(limit_m_s / WINDS.first) / WINDS.log_step, WINDS.size)
    flown = [sum(w * table[:, -1, i] for i, w in wind).astype(dtype) for table in storms.seasons.by_wave_and_wind]
    sailed = [table.astype(dtype) for table in storms.seasons.by_wave]
    model = functools.partial(_block, farm, possible_energy(farm), output.tolist(), sailed, flown)
    return in_blocks(model, designs, dtype, size)


def _spline(place: Any, size: int) -> list[tuple[Any, Any]]:
    past = place - (below := np.floor(place))
    short, first = 1 - past, below.astype(np.intp) - 1
    cubes = short * short * short, past * past * past
    weights = cubes[0] / 6, 2 / 3 - past * past + cubes[1] / 2, 2 / 3 - short * short + cubes[0] / 2, cubes[1] / 6
    return [(np.clip(first + i, 0, size - 1), weight) for i, weight in enumerate(weights)]


def _block(
    s: Any,
    possible_mwh: float,
    output: list[float],
    sailed: list[Array],
    flown: list[Array],
    varied: Mapping[str, Array],
) -> dict[str, Any]:
    n, people, boats = s.farm.turbines, varied["crew.technicians"], varied["vessels.ctv.count"]
    (boat, helicopter), service, team = s.vessels.values(), s.service["annual"], s.failures["minor"].technicians
    efficiency, seats = varied["crew.efficiency"], boats * boat.passengers
    waves = _spline(np.log(varied["vessels.ctv.wave_limit_m"] / WAVES.first) / WAVES.log_step, WAVES.size)
    voyage_h = [varied["site.distance_km"] / vessel.speed_km_h + vessel.transfer_h for vessel in (boat, helicopter)]
    stretch_h = [s.crew.shift_h - 2 * hours for hours in voyage_h]
    per_h = {name: varied["farm.failure_factor"] * f.hazard_per_h for name, f in s.failures.items()}
    repair_h = {name: failure.repair_h / efficiency for name, failure in s.failures.items()}
    hazard_per_h, teams = sum(per_h.values()), np.floor(np.minimum(people, seats) / team + 1e-4)

    def off_shift_h(name: str, leg: int) -> Array:
        night_h, days = 24 - stretch_h[leg], np.ceil(repair_h[name] / stretch_h[leg] - 1e-4)
        return night_h / 24 * (night_h * (days - 0.5) + repair_h[name])

    def access(stormy: Array, calm: Array, flown_stormy: Any, flown_calm: Any) -> tuple[Array, Array, Array, Array]:
        """For minor repairs: the calm, the shares of boat and helicopter, and the days of one."""
        either = np.maximum(calm, flown_calm)
        by_boat, by_air = calm / either, np.maximum(stormy - flown_stormy, 0) / either
        return either, by_boat, by_air, repair_h["minor"] / (by_boat * stretch_h[0] + by_air * stretch_h[1])

    def storm_h(k: int, calm_h: Array, may_fly: bool) -> Array:
        place = np.log2(1 + calm_h / 6)
        past, first = place - (below := np.floor(place)), below.astype(np.intp)
        flat, lengths = sailed[2][k].ravel(), sailed[2].shape[-1]
        cells = [(i * lengths + first, w) for i, w in waves]
        low, high = sum(w * flat.take(i) for i, w in cells), sum(w * flat[1:].take(i) for i, w in cells)
        log = low + past * (high - low)
        if may_fly:
            log = np.minimum(log, flown[2][k].take(first) + past * np.diff(flown[2][k]).take(first))
        return 0.1 * np.expm1(log)

    shifts_h = [off_shift_h("minor", 0), off_shift_h("minor", 1), off_shift_h("major", 0)]
    major_days, service_days = repair_h["major"] / stretch_h[0], service.duration_h / (stretch_h[0] * efficiency)
    seasons = []
    for k, pace in enumerate(_SERVICE_PACE):
        stormy, calm, windy = (sum(w * sailed[j][k].take(i) for i, w in waves) for j in (0, 1, 3))
        either, by_boat, by_air, minor_days = access(stormy, calm, flown[0][k], flown[1][k])
        shift_h = {"minor": by_boat * shifts_h[0] + by_air * shifts_h[1], "major": shifts_h[2]}
        worked_h = {"minor": (by_boat + by_air) * repair_h["minor"], "major": repair_h["major"]}
        weather_h = {name: storm_h(k, worked_h[name] + shift_h[name], name == "minor") for name in per_h}
        load = sum(per_h[name] * (weather_h[name] + shift_h[name] + worked_h[name]) for name in per_h)
        in_service, delay_h = pace * service.duration_h / service.interval_h, load / hazard_per_h
        queue_h = delay_h * waiting_ratio(n, teams, load * (1 - in_service))
        down = load + hazard_per_h * queue_h
        running = (1 - in_service) / (1 + down)
        routes = {"minor": (np.minimum(windy, flown[3][k]), np.minimum(stormy, flown[0][k]), either)}
        routes["major"], worth = (windy, stormy, calm), hazard_per_h * queue_h
        for name, (in_storms, route_stormy, route_calm) in routes.items():
            in_storms = in_storms / output[k]
            calmness = (1 - in_storms) / route_calm
            worth += per_h[name] * (
                weather_h[name] * in_storms / route_stormy + (shift_h[name] + worked_h[name]) * calmness
            )
        share = output[k] / (1 + worth)
        days = per_h["minor"] * minor_days / either + per_h["major"] * major_days / calm
        seasons.append(
            {
                "stormy": stormy,
                "calm": calm,
                "running": running,
                "delay_h": delay_h,
                "queue_h": queue_h,
                "made": share * (1 - in_service * calmness),
                "lost": share * (in_service * calmness + worth),
                "repairing": (24 * n * team) * running * days,
                "hours": {
                    name: [running * hours for hours in (queue_h, weather_h[name], shift_h[name], worked_h[name])]
                    for name in per_h
                },
            }
        )

    def mean(key: str, of: slice = slice(None)) -> Array:
        return sum(season[key] for season in seasons[of]) / len(seasons[of])

    running, calm = mean("running"), mean("calm")
    by_class = {
        name: [
            (YEAR_H / 4) * per_h[name] * sum(parts) for parts in zip(*(k["hours"][name] for k in seasons), strict=True)
        ]
        for name in per_h
    }
    either, _, by_air, minor_days = access(mean("stormy"), calm, flown[0].mean(), flown[1].mean())
    days = per_h["minor"] * minor_days / either + per_h["major"] * major_days / calm
    workload = (24 * n * team) * running * days / np.minimum(people, seats)
    kept = 1 / np.maximum(workload, 1)
    idle = kept * np.maximum(workload - 1, 0)
    serving = (2 * 24 * n * team / service.interval_h) * service_days / mean("calm", slice(1, 3))
    asked = serving + mean("repairing", slice(1, 3))
    extra = np.abs(np.ceil(np.clip(asked - people, 0, serving) - 1e-4))
    extra_boats = np.abs(np.ceil(np.clip(asked - seats, 0, serving) / boat.passengers - 1e-4))

    failures = {name: YEAR_H * running * per_h[name] for name in per_h}
    shifts = np.maximum(repair_h["minor"] / stretch_h[1], 1)
    flights = n * failures["minor"] * by_air * shifts * _flights_per_failure(n, -np.expm1(-24 * per_h["minor"]))
    flying = flights * helicopter.hour_rate * np.maximum(2 * voyage_h[1], helicopter.minimum_flight_h)
    parts = n * sum(failures[name] * failure.parts_cost for name, failure in s.failures.items())
    servicing = n * service.parts_cost * YEAR_H / service.interval_h
    costs = {
        "technicians": people * s.crew.cost_per_year,
        "vessels": 365 * (boats * boat.day_rate + helicopter.day_rate),
        "base": s.site.base.cost_per_year,
        "charter": 0.0,
        "mobilisation": 0.0,
        "flights": flying * kept,
        "parts": parts * kept,
        "service": servicing * kept,
        "deferred": (flying + parts + servicing) * idle,
        "extra_technicians": extra * (s.crew.extra_cost_per_year / 2),
        "extra_boats": extra_boats * (boat.day_rate * 365 / 2),
        "stock_holding": 0.0,
        "stock_orders": 0.0,
        "fixed": 0.0,
    }
    downtime_h = {
        "lifting": 0.0,
        "preparation": 0.0,
        **dict(zip(_CAUSES, map(np.add, *by_class.values()), strict=True)),
        "spares": 0.0,
        "service": YEAR_H * service.duration_h / service.interval_h,
        "overload": YEAR_H * running * idle,
    }
    made = mean("made")
    organisation = ("technicians", "extra_technicians", "vessels", "extra_boats", "base", "flights")
    return {
        **headlines(s, possible_mwh, running * kept, made * kept, mean("lost") + made * idle, costs),
        **named("downtime_h", downtime_h),
        **named("cost", costs),
        **named("failures_per_year", {name: count * kept for name, count in failures.items()}),
        **named("failure_downtime_h", {name: sum(hours) for name, hours in by_class.items()}),
        "flights_per_year.helicopter": flights * kept,
        "workload": workload,
        "organisation_cost": sum(costs[line] for line in organisation),
        "teams": teams,
        "boats_needed.ctv": np.ceil(people / boat.passengers - 1e-4),
        "extra_technicians.annual": extra,
        "extra_boats.annual": extra_boats,
        **{f"by_season.availability.{name}": k["running"] * kept for name, k in zip(SEASONS, seasons, strict=True)},
        **{
            f"by_season.{key}.{name}": k[key]
            for key in ("delay_h", "queue_h")
            for name, k in zip(SEASONS, seasons, strict=True)
        },
    }


def _flights_per_failure(turbines: int, p_fail: Array) -> Array:
    """With two crews to a flight, a group of m needs ``m + 1`` flights if m is odd, and m if not."""
    return 1 + (1 - (1 - 2 * p_fail) ** turbines) / (2 * turbines * p_fail)
