"""Jobs that wait for a team, as pairing heaps by age. Jobs that join in order of age form a plain chain."""

from omjax_kernels.simulation.jit import inlined, rule
from omjax_kernels.simulation.records.codes import NONE
from omjax_kernels.simulation.records.work import Job, Queue
from omjax_kernels.simulation.records.world import Rows, World


@inlined
def join(world: World, queue_row: int, row: int) -> bool:
    """Put a job in a queue, and say whether it is the first there."""
    jobs, queue = world.jobs, world.queues[queue_row]
    jobs[row].child = jobs[row].sibling = NONE
    if queue.first == NONE:
        queue.first, queue.epoch = row, NONE
        if not queue.is_listed:
            _enlist(world, queue_row)
    elif queue.last != NONE and jobs[queue.last].number < jobs[row].number:
        _meld(jobs, queue.last, row)
    else:
        queue.first = _meld(jobs, queue.first, row)
    queue.last = row
    return queue.first == row


@inlined
def _enlist(world: World, row: int) -> None:
    before, after = NONE, world.farm.waiting
    while after != NONE and after < row:
        before, after = after, world.queues[after].next_waiting
    world.queues[row].is_listed, world.queues[row].next_waiting = True, after
    _link(world, before, row)


@inlined
def strike_off(world: World, before: int, row: int) -> None:
    """Take an empty queue out of the dispatcher's list."""
    world.queues[row].is_listed = False
    _link(world, before, world.queues[row].next_waiting)


@inlined
def _link(world: World, before: int, row: int) -> None:
    if before == NONE:
        world.farm.waiting = row
    else:
        world.queues[before].next_waiting = row


@inlined
def take_oldest(world: World, queue: Queue) -> int:
    """Take the first job out of a queue."""
    row = queue.first
    child = world.jobs[row].child
    queue.first = child if child == NONE or world.jobs[child].sibling == NONE else _meld_all(world.jobs, child)
    if queue.last == row:
        queue.last = NONE
    return row


@rule
def withdraw(world: World, queue_row: int, job: int, unit: int, chain: int) -> int:
    """Take one job out of a queue, or all those of a unit, and link them as siblings ahead of a chain."""
    queue, passed = world.queues[queue_row], NONE
    while queue.first != NONE:
        row = take_oldest(world, queue)
        if row == job or world.jobs[row].unit == unit:
            world.jobs[row].sibling, chain = chain, row
        else:
            world.jobs[row].sibling, passed = passed, row
        if row == job:
            break
    while passed != NONE:
        row, passed = passed, world.jobs[passed].sibling
        rejoin(world, queue_row, row)
    return chain


@rule
def rejoin(world: World, queue_row: int, row: int) -> None:
    """Put a job in a queue, and have the dispatcher look at everything again."""
    join(world, queue_row, row)
    world.farm.has_news = True
    world.farm.epoch += 1


@inlined
def _meld(jobs: Rows[Job], one: int, other: int) -> int:
    older, younger = (one, other) if jobs[one].number < jobs[other].number else (other, one)
    jobs[younger].sibling = jobs[older].child
    jobs[older].child = younger
    return older


@rule
def _meld_all(jobs: Rows[Job], row: int) -> int:
    """Siblings are melded in pairs from the left, and the pairs from the right."""
    pairs = NONE
    while row != NONE:
        second = jobs[row].sibling
        rest = NONE if second == NONE else jobs[second].sibling
        pair = row if second == NONE else _meld(jobs, row, second)
        jobs[pair].sibling = pairs
        pairs, row = pair, rest
    root, row = pairs, jobs[pairs].sibling
    while row != NONE:
        rest = jobs[row].sibling
        root = _meld(jobs, root, row)
        row = rest
    jobs[root].sibling = NONE
    return root
