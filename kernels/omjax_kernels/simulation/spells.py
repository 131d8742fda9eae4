"""The spells in which each route can be worked, which are known in advance."""

import math

from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.access import Route, Spell
from omjax_kernels.simulation.records.codes import EPS, NEVER, YEAR_H
from omjax_kernels.simulation.records.world import World


@inlined
def spell_of(world: World, route: Route) -> Spell:
    """The spell that is open now, or else the next. The last of each route opens after the farm's life."""
    while world.spells[route.spell].end_h <= world.farm.now_h + EPS:
        route.spell += 1
    return world.spells[route.spell]


@inlined
def storm_before(spell: Spell, at_h: float) -> float:
    """The hours lost to the weather until a time that is after the spell before this one."""
    return spell.storm_h - max(spell.start_h - at_h, 0.0) + max(spell.dawn_h - max(at_h, spell.dusk_h), 0.0)


@rule
def tabulate(world: World) -> None:
    """Find the spells of every route in the years of this history."""
    farm = world.farm
    night_h = 24 - farm.shifts * farm.shift_h
    days = math.ceil(farm.end_h / 24)
    for row in range(farm.routes):
        route = world.routes[row]
        route.count = 0
        if route.round_the_clock:
            _search(world, row, 0.0, farm.end_h, 0.0)
        else:
            for day in range(-1, days):
                for shift in range(farm.shifts):
                    dawn_h = 24 * day + farm.shift_start_h + shift * farm.shift_h
                    _search(world, row, dawn_h, dawn_h + farm.shift_h, night_h if shift == 0 else 0.0)
        dawn_h = farm.shift_start_h + 24 * math.ceil((farm.end_h - farm.shift_start_h) / 24)
        _add(world, route, dawn_h + 1, NEVER, dawn_h, 0.0 if route.round_the_clock else night_h)


@inlined
def _search(world: World, row: int, dawn_h: float, end_h: float, night_h: float) -> None:
    """Add the calm runs of one shift."""
    farm, route = world.farm, world.routes[row]
    from_h, until_h = max(dawn_h, route.from_h), min(end_h, route.until_h, farm.end_h)
    hour, last = math.floor(from_h + EPS), math.ceil(until_h - EPS)
    start_h, least_h = from_h, route.shortest_h - 2 * route.sail_h - EPS
    while hour < last:
        year = hour // YEAR_H
        offset = (row * farm.series_years + world.years[year].source - year) * YEAR_H
        stop = min(last, (year + 1) * YEAR_H)
        while hour < stop:
            if not world.calm[offset + hour].is_calm:
                if hour - start_h >= least_h:
                    _add_with_voyages(world, row, start_h, float(hour), dawn_h, until_h, night_h)
                start_h = hour + 1.0
            hour += 1
    if until_h - start_h >= least_h:
        _add_with_voyages(world, row, start_h, until_h, dawn_h, until_h, night_h)


@inlined
def _add_with_voyages(
    world: World, row: int, start_h: float, end_h: float, dawn_h: float, until_h: float, night_h: float
) -> None:
    """A boat may sail out before the calm hours and home after them, as far as its limits for sailing allow."""
    route = world.routes[row]
    if route.sail_h > 0:
        before_h = world.spells[route.first + route.count - 1].end_h if route.count else 0.0
        start_h = _sailable(world, row, start_h, max(start_h - route.sail_h, dawn_h, route.from_h, before_h))
        end_h = _sailable(world, row, end_h, min(end_h + route.sail_h, until_h))
    if end_h - start_h >= route.shortest_h - EPS:
        _add(world, route, start_h, end_h, dawn_h, night_h)
        world.spells[route.first + route.count - 1].ends_shift = end_h == until_h


@rule
def _sailable(world: World, row: int, from_h: float, to_h: float) -> float:
    """How far it can sail from one time toward another, which may be earlier."""
    step = 1 if to_h > from_h else -1
    while (to_h - from_h) * step > EPS:
        hour = math.floor(from_h + step * EPS)
        year = row * world.farm.series_years + world.years[hour // YEAR_H].source
        if not world.calm[year * YEAR_H + hour % YEAR_H].can_sail:
            return from_h
        from_h = float(hour + (step > 0))
    return to_h


@inlined
def _add(world: World, route: Route, start_h: float, end_h: float, dawn_h: float, night_h: float) -> None:
    row = route.first + route.count
    before_h = world.spells[row - 1].end_h if route.count else 0.0
    storm_h = world.spells[row - 1].storm_h if route.count else 0.0
    spell = world.spells[row]
    spell.start_h, spell.end_h, spell.ends_shift = start_h, end_h, False
    spell.dawn_h, spell.dusk_h = dawn_h, max(dawn_h - night_h, before_h)
    spell.storm_h = storm_h + start_h - before_h - max(dawn_h - spell.dusk_h, 0.0)
    route.count += 1
