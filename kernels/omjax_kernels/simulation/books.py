"""Energy, downtime and money, by month and by year.

A level that changes by `c` at time `t` adds `-c × t` to its integral, and `level × t` is added when that is read.
"""

from omjax_kernels.simulation.agenda import schedule
from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.codes import EPS, MONTH, YEAR_H
from omjax_kernels.simulation.records.work import Unit
from omjax_kernels.simulation.records.world import World


@inlined
def made_so_far(world: World) -> float:
    """By a turbine that never stops, in hours of its mean output."""
    farm = world.farm
    hour = int(farm.now_h)
    before, after = world.hours[hour + farm.hour_offset].made, world.hours[hour + farm.hour_offset + 1].made
    return farm.made_offset + before + (after - before) * (farm.now_h - hour)


@inlined
def set_loss(world: World, turbine: Unit, loss: float) -> None:
    """From now on the turbine loses this share of its output."""
    change = loss - turbine.loss
    lost = change * made_so_far(world)
    turbine.loss = loss
    turbine.lost -= lost
    world.farm.loss += change
    world.farm.lost -= lost


@inlined
def pay(world: World, at_h: float, amount: float) -> None:
    """Charge a sum to the year of some time."""
    world.years[min(int((at_h + EPS) * (1 / YEAR_H)), world.farm.years - 1)].cost += amount


@inlined
def pay_by_the_hour(world: World, change: float) -> None:
    """From now on, so much more is paid for each hour."""
    world.farm.cost_per_h += change
    world.farm.cost -= change * world.farm.now_h


@rule
def open_month(world: World) -> None:
    """Start the month that is next."""
    farm = world.farm
    if farm.month % 12 == 0:
        year = farm.month // 12
        first_hour = world.years[year].source * YEAR_H
        farm.hour_offset = first_hour - year * YEAR_H
        farm.made_offset = farm.month_from_made - world.hours[first_hour].made
    end_h = farm.now_h + world.months[farm.month % 12].length_h
    if end_h < farm.end_h - EPS:
        schedule(world, end_h, MONTH, 0)


@rule
def close_month(world: World) -> None:
    """Book all that has built up since the month began."""
    farm = world.farm
    now_h, made = farm.now_h, made_so_far(world)
    for period in (world.months[farm.month % 12], world.years[farm.month // 12]):
        period.lived_h += now_h - farm.month_from_h
        period.possible += made - farm.month_from_made
        period.down_h += farm.down_h + farm.down * now_h
        period.lost += farm.lost + farm.loss * made
        period.cost += farm.cost + farm.cost_per_h * now_h
    farm.down_h, farm.lost, farm.cost = -farm.down * now_h, -farm.loss * made, -farm.cost_per_h * now_h
    farm.month, farm.month_from_h, farm.month_from_made = farm.month + 1, now_h, made
