"""Energy, downtime and money, by month and by year.

A level that changes by `c` at time `t` adds `-c × t` to its integral, and `level × t` is added when that is read.
"""

from omjax_kernels.simulation.agenda import schedule
from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.codes import EPS, MONTH, YEAR_H
from omjax_kernels.simulation.records.farm import Meter
from omjax_kernels.simulation.records.work import Unit
from omjax_kernels.simulation.records.world import World


@inlined
def made_so_far(world: World, meter: Meter) -> float:
    """By a turbine that never stops, in hours of the mean output of the farm's turbines."""
    hour = int(world.farm.now_h)
    before, after = world.hours[hour + meter.hour_offset].made, world.hours[hour + meter.hour_offset + 1].made
    return meter.made_offset + before + (after - before) * (world.farm.now_h - hour)


@inlined
def set_loss(world: World, turbine: Unit, loss: float) -> None:
    """From now on the turbine loses this share of its output."""
    change = loss - turbine.loss
    turbine.loss = loss
    turbine.lost -= _lose(world, world.meters[turbine.meter if world.has_extras else 0], change)
    if world.has_extras and world.farm.first_price > 0:
        _lose(world, world.meters[turbine.meter + world.farm.first_price], change)


@inlined
def _lose(world: World, meter: Meter, change: float) -> float:
    lost = change * made_so_far(world, meter)
    meter.loss += change
    meter.lost -= lost
    return lost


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
    for row in range(farm.meters if farm.month % 12 == 0 else 0):
        meter, year = world.meters[row], farm.month // 12
        first_hour = meter.first_hour + (year if meter.follows_life else world.years[year].source) * YEAR_H
        meter.hour_offset = first_hour - year * YEAR_H
        meter.made_offset = meter.month_from_made - world.hours[first_hour].made
    end_h = farm.now_h + world.months[farm.month % 12].length_h
    if end_h < farm.end_h - EPS:
        schedule(world, end_h, MONTH, 0)


@rule
def close_month(world: World) -> None:
    """Book all that has built up since the month began."""
    farm = world.farm
    now_h, periods = farm.now_h, (world.months[farm.month % 12], world.years[farm.month // 12])
    for row in range(farm.meters):
        meter = world.meters[row]
        made = made_so_far(world, meter)
        possible, lost = (made - meter.month_from_made) * meter.share, meter.lost + meter.loss * made
        meter.lost, meter.month_from_made = -meter.loss * made, made
        for period in periods:
            if meter.is_money:
                period.worth += possible
                period.lost_worth += lost
            else:
                period.possible += possible
                period.lost += lost
    for period in periods:
        period.lived_h += now_h - farm.month_from_h
        period.down_h += farm.down_h + farm.down * now_h
        period.cost += farm.cost + farm.cost_per_h * now_h
    farm.down_h, farm.cost = -farm.down * now_h, -farm.cost_per_h * now_h
    farm.month, farm.month_from_h = farm.month + 1, now_h
