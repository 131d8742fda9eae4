"""Random farms that mix every feature of the simulation, as the plain data of a scenario file, and their weather."""

import functools
import math
import random
import tempfile
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from ruamel.yaml import YAML

import omjax

SERIES_YEARS = 3
BOOKINGS = (
    ["06-01 to 06-30"],
    ["12-10 to 01-20"],
    ["01-01 to 01-03", "03-01 to 04-15", "11-20 to 12-31"],
    ["02-01 to 02-14", "02-15 to 02-28"],
    ["02-01 to 03-31", "02-10 to 02-20", "03-20 to 04-10"],
    ["01-01 to 12-31"],
)


@functools.cache
def weather():
    """Three years without a leap day, with rough winters, and calms from an hour to some weeks."""
    rng, hours = np.random.default_rng(0), np.arange(SERIES_YEARS * 8760)
    memory = 0.97 ** np.arange(300) * math.sqrt(1 - 0.97**2)
    storms, gusts = (np.convolve(rng.normal(size=len(hours) + 299), memory, "valid") for _ in range(2))
    winter = np.cos(2 * np.pi * hours / 8760)
    return pd.DataFrame(
        {
            "wave_height_m": np.exp(0.15 + 0.3 * winter + 0.45 * storms),
            "wind_speed_m_s": np.exp(2 + 0.15 * winter + 0.25 * storms + 0.2 * gusts),
        },
        pd.date_range("2001-01-01", periods=len(hours), freq="h", tz="UTC"),
    )


def history_of(farm, seed=0, series=None):
    """One of its histories, and the notices that came with it."""
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always", omjax.Notice)
        writer = YAML(typ="safe", pure=True)
        writer.sort_base_mapping_type_on_output = False
        writer.dump(farm, path := Path(folder, "farm.yaml"))
        history = omjax.history(omjax.load(path), seed % 3, seed, weather=weather() if series is None else series)
    return history, [str(notice.message) for notice in notices]


class Dice(random.Random):
    def pick(self, *values):
        return self.choice(values)

    def some(self, chance, **keys):
        """Each key with that chance, at one of its values."""
        return {key: self.choice(values) for key, values in keys.items() if self.random() < chance}


def random_farm(seed, most_turbines=200, jobs=600):
    """One with about so many jobs in its life, at most."""
    dice = Dice(seed)
    turbines = min(dice.pick(1, 2, 3, 7, 16, 30, 80, 200, dice.randint(1, 200)), most_turbines)
    life_years = dice.pick(0.05, 0.3, 1, 1, 1.5, 2, 2.2, 4 if turbines < 20 else 1)
    shifts = dice.pick(1, 1, 1, 2, 3, 4)
    crew = {
        "technicians": dice.pick(2, 3, 4, 6, 6, 9, 12, 20, 20, 60, 60, dice.randint(0, 2)),
        "shifts_per_day": shifts,
        "shift_h": min(dice.pick(5.5, 8, 10.25, 12, 12, 24), 24 / shifts),
        "shift_start_h": dice.pick(0, 6.5, 7, 7, 19.75, 23.9),
        "cost_per_year": 70_000,
        **dice.some(0.4, efficiency=(0.6, 0.85), minimum_work_h=(0, 0, 0.5, 3), jobs_per_shift=(1, 2, 3)),
        **dice.some(0.3, unfinished_first=(True,)),
    }
    site = {"distance_km": dice.pick(0, 10, 25, 37), "spacing_km": dice.pick(0, 0.8, 1, 3)}
    if dice.random() < 0.1:
        site["base"] = {"location": "offshore", "distance_km": dice.pick(0, 4), "cost_per_year": 2e6}
    makers = [dice.pick(*[_boat] * 8, _resident, _charter)]
    makers += dice.choices([_boat, _helicopter, _resident, _charter], [2, 2, 1, 5], k=dice.randint(0, 4))
    vessels = {f"{make.__name__[1:]}_{n}": make(dice) | _any_vessel(dice) for n, make in enumerate(makers)}
    rate = min(jobs / turbines / life_years, 150) * dice.pick(0.05, 0.3, 1) / 4
    farm = {
        "format": 1,
        "model": "simulation",
        "farm": {
            "turbines": turbines,
            "life_years": life_years,
            "power_curve": {3: 0, 8: 900, 13: 3000, 25: 3000},
            **dice.some(0.3, efficiency=(0.9,), failure_factor=(0.5, 1.5)),
        },
        "site": site,
        "crew": crew,
        "vessels": vessels,
        "failures": {f"fault_{n}": _failure(dice, vessels, rate, turbines) for n in range(dice.randint(1, 5))},
        "service": {f"check_{n}": _service(dice, vessels, turbines) for n in range(dice.pick(0, 1, 1, 2))},
        "finance": {"price_per_mwh": 80, "fixed_cost_per_year": dice.pick(0, 1e5)},
        "simulation": {"histories": 2, "weather_years": dice.pick("in_order", "in_order", "resampled")},
    }
    if dice.random() < 0.25:
        farm["stock"] = _stock(dice, rate)
    if dice.random() < 0.45:
        stock = farm.setdefault("stock", _stock(dice, rate) | {"parts": {}})
        stock["parts"] = {name: part | _policy(dice, part) for name, part in stock["parts"].items()}
        stock["parts"] |= _used_parts(dice, farm["failures"])
    for vessel in vessels.values():
        if "mobilisation_cost" in vessel:
            vessel |= dice.some(0.6, waiting_day_rate=(0, 20_000, 65_000))
    return farm


def _any_vessel(dice):
    first = dice.pick(1, 2)
    return {
        **dice.some(0.8, wave_limit_m=(0.8, 1.2, 1.5, 1.5, 2, 3)),
        **dice.some(0.3, wind_limit_m_s=(8, 10, 14)),
        **dice.some(0.12, accessibility=(0.3, 0.7, 1)),
        **dice.some(0.1, from_year=(first,), until_year=(first, first + 1)),
        **dice.some(0.35, teams=(1, 2, 4)),
        "transfer_h": dice.pick(0, 0.1, 0.25, 0.25, 0.6),
    }


def _boat(dice):
    return {
        "count": dice.pick(1, 1, 1, 2, 2, 3, 3, 9, dice.pick(0, 1)),
        "speed_km_h": dice.pick(20, 37, 50),
        "day_rate": 2000,
        **dice.some(0.7, passengers=(3, 4, 6, 12, 12)),
        **dice.some(0.25, sails=("shift_start",)),
    }


def _resident(dice):
    return {
        "round_the_clock": True,
        "day_rate": 30_000,
        **dice.some(0.6, count=(1, 2), speed_km_h=(10, 20), passengers=(4, 8, 40)),
    }


def _helicopter(dice):
    return {
        "kind": "helicopter",
        "hire": dice.pick("permanent", "on_request"),
        "speed_km_h": dice.pick(120, 220),
        "hour_rate": 1500,
        "day_rate": 4000,
        **dice.some(0.6, count=(1, 1, 2), passengers=(1, 2, 3, 6), minimum_flight_h=(0, 0.5)),
        **dice.some(0.1, round_the_clock=(True,)),
    }


def _charter(dice):
    return {
        "hire": "on_request",
        "day_rate": 50_000,
        "mobilisation_cost": dice.pick(0, 2e5),
        **dice.some(0.7, mobilisation_h=(5, 100.5, 720), charter_h=(10, 100, 100, 333.3, 720)),
        **dice.some(0.45, count=(1, 1, 2, 2, 3, 3, 0), round_the_clock=(True,), renews=(False,), speed_km_h=(8, 20)),
        **dice.some(0.3, finishes_job=(True,), request_threshold=(2, 5), collection_h=(24, 300), passengers=(4, 12)),
        **dice.some(0.2, booked_dates=BOOKINGS),
    }


def _any_job(dice, vessels, turbines):
    name = dice.pick(next(iter(vessels)), dice.choice(list(vessels)), dice.choice(list(vessels)))
    job = {
        "vessel": name,
        "technicians": dice.pick(0, 1, 2, 2, 2, 2, 3, 3, 4, 5),
        "parts_cost": dice.pick(0, 1000, 25_000),
        **dice.some(0.3, priority=(1, 2, 2, 3), stays_stopped=(True,)),
    }
    if len(vessels) > 1 and dice.random() < 0.4:
        job["backup"] = dice.choice([other for other in vessels if other != name])
    if dice.random() < 0.15:
        job["units"] = dice.pick(0, 1, 1, 2, 3, 8)
        job |= dice.some(0.5, turbines_stopped=(0, 1, 2.5, turbines, turbines + 3))
    return job


def _failure(dice, vessels, rate, turbines):
    job = _any_job(dice, vessels, turbines) | {
        "rate_per_year": round(rate * dice.pick(0, 0.1, 0.3, 0.3, 1, 1, 2, 2), 4),
        "repair_h": dice.pick(0, 0.4, 2, 3, 3, 7.5, 7.5, 22, 60),
        **dice.some(0.25, diagnosis_h=(0.5, 2), preparation_h=(3, 24), lead_time_h=(12, 170, 1000)),
        **dice.some(0.25, power_loss=(0, 0.3, 0.9), weibull_shape=(0.7, 1, 3), detection=(0.4, 0.4, 1, 0)),
        **dice.some(0.15, one_window=(True,)),
    }
    return job | dice.some(0.6 * ("detection" in job), early_repair_h=(1, 5), early_parts_cost=(300,))


def _service(dice, vessels, turbines):
    job = _any_job(dice, vessels, turbines) | {
        "interval_h": dice.pick(8760, 8760, 4380, 17_520, 1000.5 if turbines < 40 else 8760),
        "duration_h": dice.pick(0, 2, 8, 20, 60),
        **dice.some(0.3, first_due_h=(10.5, 2000, 8760)),
    }
    if dice.random() < 0.5:
        job["season_start_month"], job["season_end_month"] = dice.pick((4, 9), (11, 2), (1, 1), (12, 12), (6, 5))
    return job


def _stock(dice, rate):
    def part():
        wait = dice.pick("lead_time_h", "lead_time_h", "turnaround_h")
        return {"rate_per_year": round(rate * dice.pick(0.2, 1), 4), "price": 9000, wait: dice.pick(0, 200, 1500)}

    return {
        "method": dice.pick("poisson", "poisson", "normal"),
        "interval_h": dice.pick(168, 730, 4380),
        "availability": dice.pick(0.05, 0.5, 0.95),
        "holding_rate": dice.pick(0, 0.2),
        "order_cost": dice.pick(0, 500),
        "parts": {f"part_{n}": part() for n in range(dice.randint(1, 2))},
    }


def _used_parts(dice, failures):
    """A class may need several, and a part may serve several classes. Shares are in tenths."""
    left, parts = dict.fromkeys(failures, 10), {}
    for n in range(dice.randint(1, 4)):
        users = dice.sample(list(failures), min(dice.pick(1, 2, 3), len(failures)))
        tenths = {name: min(dice.pick(0, 2, 3, 5, 5, 10), left[name]) for name in users}
        left |= {name: left[name] - taken for name, taken in tenths.items()}
        part = {
            "used_by": {name: taken / 10 for name, taken in tenths.items()},
            "price": dice.pick(400, 60_000),
            dice.pick("lead_time_h", "lead_time_h", "turnaround_h"): dice.pick(0, 30, 200, 200, 1500),
        }
        parts[f"spare_{n}"] = part | _policy(dice, part)
    return parts


def _policy(dice, part):
    level = dice.pick(0, 1, 1, 2, 5)
    policies = [{}, {"availability": dice.pick(0.2, 0.9)}, {"interval_h": dice.pick(24, 1000.5)}, {"level": level}]
    if "lead_time_h" in part:
        policies += [{"level": level + 1, "reorder_point": dice.randint(0, level)}] * 2
    rush = {"emergency_lead_time_h": dice.pick(0, 20, 150, 600), "emergency_cost": dice.pick(0, 700, 700)}
    return dice.choice(policies) | dice.pick({}, rush)
