"""Reading WOMBAT's log, on a few rows that are made up. WOMBAT is not needed."""

import pandas as pd
import pytest

from studies import wombat_imports, wombat_rules, wombat_runs

LOG = pd.DataFrame(
    [
        (10, "repair request", "Cable fault", "RPR1", "cable::OSS::A1"),
        (10, "repair request", "Cable fault", "RPR1", "A1"),
        (10, "repair request", "Cable fault", "RPR1", "A2"),
        (12, "maintenance request", "service", "MNT1", "A1"),
        (30, "complete travel", "Cable fault", "RPR1", "cable::OSS::A1"),
        (31, "repair", "Cable fault", "RPR1", "cable::OSS::A1"),
        (55, "repair", "Cable fault", "RPR1", "cable::OSS::A1"),
        (60, "repair complete", "Cable fault", "RPR1", "cable::OSS::A1"),
        (70, "repair request", "Cable fault", "RPR2", "cable::A1::A2"),
    ],
    columns=["env_time", "action", "reason", "request_id", "system_id"],
)


def test_a_failure_counts_once_whatever_it_cuts_off():
    figures = wombat_imports.of_jobs(wombat_runs.jobs_of(LOG), years=2)
    assert (figures["failures"], figures["services done"], figures["cable_fault: done"]) == (2 / 2, 0, 1 / 2)
    assert (figures["cable_fault: wait"], figures["cable_fault: work"]) == (31 - 10, 60 - 31)


@pytest.mark.filterwarnings("ignore::omjax.Notice")
def test_the_farm_of_the_benchmarks_has_wombats_practices():
    farm = wombat_rules.matching_farm()
    boat = farm.vessels["ctv"]
    assert (boat.count, boat.teams, boat.sails, farm.crew.jobs_per_shift) == (3, 1, "shift_start", None)
    assert farm.failures["medium"].priority < farm.failures["minor"].priority < farm.failures["reset"].priority


def test_a_failure_is_forgotten_only_if_much_later_ones_of_its_class_were_mended():
    never = float("nan")
    rows = [("gearbox", 1000, never, never), ("gearbox", 20_000, 21_000, 21_100), ("gearbox", 29_000, never, never)]
    jobs = pd.DataFrame([*rows, ("blade", 0, never, never)], columns=["name", "opened_h", "started_h", "finished_h"])
    assert wombat_imports.forgotten_h(jobs.assign(kind="failure"), end_h=30_000) == 29_000
