"""Lives, which are counted in running hours.

A unit has one alarm, for the life that ends first. A stop leaves it set: it then goes off early, and is set again.
"""

import math

from omjax_kernels.simulation.agenda import schedule
from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.codes import ALARM, EPS, NEVER, NONE
from omjax_kernels.simulation.records.work import Life, Unit
from omjax_kernels.simulation.records.world import World
from omjax_kernels.simulation.streams import draw, stream_of


@inlined
def draw_life(world: World, life: Life) -> float:
    """The running hours of a new life."""
    task = world.tasks[life.task]
    if task.wears:
        return _draw_wearing(world, life)
    return task.scale_h * life.stretch * -math.log(draw(life))


@rule
def _draw_wearing(world: World, life: Life) -> float:
    """A part that would fail just before its planned renewal lasts for its tolerance longer."""
    task = world.tasks[life.task]
    if task.is_planned:
        return task.scale_h
    length = -math.log(draw(life))
    if task.exponent != 0:
        length = math.pow(length, task.exponent)
    while task.deviation > 0:
        length = 1 + task.deviation * math.sqrt(2 * length) * math.cos(2 * math.pi * draw(life))
        if length > 0:
            break
        length = -math.log(draw(life))
    life_h = task.scale_h * life.stretch * length
    return life_h + task.tolerance_h if task.has_plan and life_h + task.tolerance_h >= task.interval_h else life_h


@inlined
def find_next(world: World, unit: Unit) -> None:
    """Note which of a unit's lives ends first."""
    due_h, first = NEVER, unit.first_life
    for row in range(unit.first_life, unit.first_life + unit.lives):
        first = row if world.lives[row].due_h < due_h else first
        due_h = min(due_h, world.lives[row].due_h)
    unit.due_h, unit.next_life = due_h, first


@inlined
def set_alarm(world: World, row: int) -> None:
    """For a running unit, unless it is set for as early already."""
    unit = world.units[row]
    at_h = max(unit.due_h + unit.idle_h, world.farm.now_h)
    if unit.stops == 0 and at_h < min(unit.alarm_h, world.farm.end_h):
        unit.alarm_h = at_h
        schedule(world, at_h, ALARM, row)


@inlined
def has_failed(world: World, unit: Unit) -> bool:
    """Whether an alarm that goes off now is a failure."""
    now_h = world.farm.now_h
    if unit.alarm_h != now_h:
        return False
    unit.alarm_h = NEVER
    return unit.stops == 0 and unit.due_h + unit.idle_h <= now_h + EPS


@inlined
def pause(world: World, unit: Unit) -> None:
    """One more job stops the unit."""
    if unit.stops == 0:
        unit.stopped_h = world.farm.now_h
    unit.stops += 1


@inlined
def resume(world: World, row: int) -> None:
    """One job fewer does."""
    unit = world.units[row]
    unit.stops -= 1
    if unit.stops == 0:
        unit.idle_h += world.farm.now_h - unit.stopped_h
        set_alarm(world, row)


@rule
def renew(world: World, unit: Unit, row: int) -> None:
    """Give a new life to a part that wears, and a new interval to its plan, on a unit that is stopped for the work."""
    for place in range(row, row + 1 + world.tasks[world.lives[row].task].has_plan):
        life = world.lives[place]
        life.due_h, life.job = unit.stopped_h - unit.idle_h + _draw_wearing(world, life), NONE
    find_next(world, unit)


@rule
def change_rates(world: World) -> None:
    """A month begins. Lives are used up at the pace of their factors, so what is left of each is stretched."""
    farm, has_changed = world.farm, False
    for row in range(farm.tasks):
        task = world.tasks[row]
        if task.first_factor != NONE:
            place = task.first_factor + farm.month
            task.rescaled = world.factors[place - 1].factor / world.factors[place].factor
            task.scale_h *= task.rescaled
            has_changed |= task.rescaled != 1
    for row in range(farm.units if has_changed else 0):
        unit = world.units[row]
        run_h = (unit.stopped_h if unit.stops > 0 else farm.now_h) - unit.idle_h
        for place in range(unit.first_life, unit.first_life + unit.lives):
            life = world.lives[place]
            if world.tasks[life.task].first_factor != NONE:
                life.due_h = run_h + (life.due_h - run_h) * world.tasks[life.task].rescaled
        find_next(world, unit)
        set_alarm(world, row)


@rule
def start_clocks(world: World) -> None:
    """The farm is new."""
    for row in range(world.farm.units):
        unit = world.units[row]
        for place in range(unit.first_life, unit.first_life + unit.lives):
            life = world.lives[place]
            life.stream = stream_of(world.farm, life.key)
            life.due_h = draw_life(world, life)
        find_next(world, unit)
        set_alarm(world, row)
