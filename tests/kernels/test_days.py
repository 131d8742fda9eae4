"""The sums over days against brute force."""

import numpy as np
import pytest

from omjax_kernels.access import days

pytestmark = pytest.mark.usefixtures("double")

MINUTES_H = (np.arange(24 * 60) + 0.5) / 60


def finishing(needed, good, is_open):
    """The chance that the last of some good days is each of the days that follow."""
    left, chances = np.eye(needed + 1)[needed], []
    for open_today in is_open:
        worked = left[1:] * good * open_today
        left[1:] -= worked
        left[1:-1] += worked[1:]
        chances.append(worked[0])
    return np.array(chances)


@pytest.mark.parametrize(("needed", "good"), [(1, 0.5), (2, 0.9), (5, 0.3), (4, 1.0)])
def test_bad_days(needed, good):
    chances = finishing(needed, good, np.ones(400))
    assert chances.sum() == pytest.approx(1)
    assert days.bad_days(needed, good) == pytest.approx(chances @ np.arange(1, 401) - needed, abs=1e-9)


@pytest.mark.parametrize(("needed", "good", "closed_days"), [(1, 1.0, 60), (1, 0.5, 90), (5, 0.7, 30), (3, 0.6, 0)])
def test_the_closed_season(needed, good, closed_days):
    is_open = np.tile(np.arange(365) >= closed_days, 2)
    taken = [finishing(needed, good, is_open[start : start + 250]) @ np.arange(1, 251) for start in range(365)]
    lost_h = 24 * (np.mean(taken) - needed / good)
    assert days.closed_season_wait(24.0 * closed_days, needed / good - 1) == pytest.approx(lost_h, abs=1e-7)


@pytest.mark.parametrize(("shifts", "shift_h"), [(1, 12), (1, 8), (2, 8), (2, 12), (3, 8)])
def test_the_wait_for_a_shift(shifts, shift_h):
    starts = np.append(shift_h * np.arange(shifts), 24)
    waits = starts[np.searchsorted(starts, MINUTES_H)] - MINUTES_H
    assert days.departure_wait(shifts, shift_h) == pytest.approx(waits.mean())


@pytest.mark.parametrize(("stretch_h", "needed_h"), [(8, 3), (8, 8), (8, 9), (11, 40), (24, 30)])
def test_hours_off_shift(stretch_h, needed_h):
    working = np.tile(stretch_h > MINUTES_H, 8)
    before = np.append(0, working.cumsum())
    starts = np.arange(len(MINUTES_H))
    # A start in the middle of a working minute ends in the middle of one.
    ends = np.searchsorted(before, before[starts] + 60 * needed_h + working[starts] / 2) - working[starts] / 2
    taken_h = (ends - starts - 0.5).mean() / 60
    assert sum(days.off_shift_hours(stretch_h, needed_h, False)) == pytest.approx(taken_h - needed_h, abs=1e-9)


def test_working_days_are_whole_and_their_relaxation_runs_between_the_steps():
    work_h = np.array([0, 5, 12, 12.4, 36, 43, 53])
    assert days.working_days(work_h, 12.0, False).tolist() == [1, 1, 1, 2, 3, 4, 5]
    assert days.working_days(np.array([6.0, 18, 42]), 12.0, True).tolist() == [1, 2, 4]
