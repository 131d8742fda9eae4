"""A stand-in for the simulation whose true means are formulae, with noise that is partly shared between designs."""

import functools

import numpy as np

from omjax.models.histories import Lives
from omjax.models.model import Host, Sampling
from omjax.models.reads import read

CREW, WAVES, DISTANCE = "crew.technicians", "vessels.ctv.wave_limit_m", "site.distance_km"
BOUNDS = {CREW: (3, 20), WAVES: (1.0, 3.0), DISTANCE: (10, 60)}
READS = read("farm site crew vessels failures service finance simulation")
DOWN_NOISE = 0.05
POSSIBLE_MWH, PRICE = 350_000, 90


def down(crew, waves, distance):
    """An odd technician makes no team."""
    return 0.02 + 0.12 / (crew // 2) + 0.08 / waves**2 + 2e-4 * distance


def means(crew, waves, distance):
    opex = 80_000 * crew + 2e5 * waves**2
    lost_revenue = POSSIBLE_MWH * PRICE * down(crew, waves, distance)
    return {"availability": 1 - down(crew, waves, distance), "opex": opex, "total_cost": opex + lost_revenue}


@functools.cache
def _luck(seed, number):
    return np.random.default_rng([seed, number]).normal(size=2)


def lives(scenario, seed, numbers):
    crew, waves, distance = scenario.crew.technicians, scenario.vessels["ctv"].wave_limit_m, scenario.site.distance_km
    random = np.random.default_rng([seed, numbers.start, crew, int(waves * 1e9), int(distance * 1e6)])
    noise = 0.8 * np.array([_luck(seed, number) for number in numbers]).T + 0.6 * random.normal(size=(2, len(numbers)))
    lost, charter = down(crew, waves, distance) * (1 + DOWN_NOISE * noise[0]), 2e5 * waves**2 * (1 + 0.1 * noise[1])
    opex, demands = 80_000 * crew + charter, random.poisson(1.0, len(numbers))
    columns = {
        "availability": 1 - lost,
        "energy_availability": 1 - lost,
        "energy_mwh": POSSIBLE_MWH * (1 - lost),
        "opex": opex,
        "lost_revenue": POSSIBLE_MWH * PRICE * lost,
        "total_cost": opex + POSSIBLE_MWH * PRICE * lost,
        "lcoe": opex / (POSSIBLE_MWH * (1 - lost)),
        "cost.technicians": np.full(len(numbers), 80_000.0 * crew),
        "cost.charter": charter,
        "fill_rate.pump": 1 - random.binomial(demands, 0.4) / np.maximum(demands, 1),
        "npv": 1e6 * (waves - 2 + 0.1 * noise[1]),
    }
    weights = [demands if name == "fill_rate.pump" else np.ones(len(numbers)) for name in columns]
    return Lives(tuple(columns), np.array(list(columns.values())).T, np.array(weights, float).T)


def in_full(scenario, seed):
    found = lives(scenario, seed, range(scenario.simulation.histories if scenario.simulation else 256))
    metrics = dict(zip(found.names, np.average(found.values, 0, found.weights), strict=True))
    errors = found.values.std(axis=0, ddof=1) / len(found.values) ** 0.5
    metrics |= {f"standard_error.{name}": error for name, error in zip(found.names, errors, strict=True)}
    return metrics | {"p10.availability": np.percentile(found.values[:, 0], 10)}, found


def run(scenario, seed, relaxed):
    return in_full(scenario, seed)[0]


HOST = Host(lambda scenario, seed: list(run(scenario, seed, False)), None, Sampling(lives, in_full, lambda *_: 10_000))
