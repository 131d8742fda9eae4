import numpy as np
import pytest

import omjax


def test_replace_gives_a_changed_copy(owez):
    changed = owez.replace({"crew.technicians": np.int64(12), "stock": None, "farm.efficiency": None})
    assert (changed.crew.technicians, changed.stock, changed.farm.efficiency) == (12, None, 1)
    assert owez.crew.technicians == 18


def test_either_form_of_a_rate_replaces_the_other(owez):
    changed = owez.replace({"failures.minor.rate_per_year": 2, "failures.proactive.mtbf_h": 4380})
    assert changed.failures["minor"].hazard_per_h == changed.failures["proactive"].hazard_per_h == 2 / 8760


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"crew.technician": 3}, 'Did you mean "technicians"'),
        ({"technicians": 3}, 'Did you mean "crew.technicians"'),
        ({"vessels.baot.count": 3}, 'Did you mean "boat"'),
        ({"stok": None}, 'Did you mean "stock"'),
        ({"crew.technicians": -1}, "^crew.technicians: -1 is negative"),
        ({"crew.technicians.x": 1}, "nothing inside it"),
        ({"crew": 1}, "expected a section"),
        ({"site.distance_km": 200}, "^crew.shift_h: a shift of 12 h is too short"),
        ({"vessels.jack_up": None}, 'there is no vessel "jack_up"'),
        ({"failures.minor.mtbf_h": 1, "failures.minor.rate_per_year": 1}, "same input"),
    ],
)
def test_a_bad_change_is_refused(owez, changes, message):
    with pytest.raises(omjax.InputError, match=message):
        owez.replace(changes)


def test_saving_keeps_every_value_and_the_comments(owez, tmp_path):
    changed = owez.replace(
        {"stock.interval_h": 1234.5678, "failures.minor.rate_per_year": 2, "stock.parts.blade": None, "name": "a: #b"}
    )
    changed.save(tmp_path / "farm.yaml")
    assert omjax.load(tmp_path / "farm.yaml") == changed
    assert "# fitted" in (tmp_path / "farm.yaml").read_text()


def test_saving_does_not_carry_a_change_through_an_alias(tmp_path):
    (tmp_path / "farm.yaml").write_text("format: 1\nvessels:\n  a: &boat {count: 1}\n  b: *boat\n")
    omjax.load(tmp_path / "farm.yaml").replace({"vessels.a.count": 5}).save(tmp_path / "farm.yaml")
    assert [vessel.count for vessel in omjax.load(tmp_path / "farm.yaml").vessels.values()] == [5, 1]


@pytest.mark.filterwarnings("error")
def test_a_section_that_is_replaced_whole_names_what_it_loses(owez):
    with pytest.warns(omjax.Notice, match="crew is replaced whole, and loses shift_h, .*cost_per_year"):
        assert owez.replace({"crew": {"technicians": 12}}).crew.cost_per_year == 0
    owez.replace({"crew": owez.crew.model_dump() | {"technicians": 12}})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda farm: omjax.evaluate("farm.yaml"), "found a str. Get one from omjax.load"),
        (lambda farm: omjax.sweep(scenario={}, designs={}), "found a dict"),
        (lambda farm: omjax.tune(farm, ["crew.technicians"]), r"bounds: expected {path: \(low, high\)}"),
        (lambda farm: omjax.load({"format": 1}), "expected the path"),
        (lambda farm: farm.replace([("crew.technicians", 12)]), "expected {path: value}"),
    ],
)
def test_the_usual_mix_ups_in_a_call_are_named(owez, call, message):
    with pytest.raises(omjax.InputError, match=message):
        call(owez)
