"""Power curves by name."""

import re

import pytest

import omjax
from omjax.scenario.turbines import TURBINES

OWEZ = omjax.load("owez")


@pytest.mark.parametrize("name", TURBINES)
def test_a_turbine_rises_to_the_power_in_its_name(name):
    powers = [kw for _, kw in OWEZ.replace({"farm.power_curve": name}).farm.power_curve]
    assert powers == sorted(powers) and powers[-1] == 1000 * int(re.findall(r"(\d+)mw", name)[0])


def test_a_name_holds_in_an_alternative_and_in_a_saved_file(tmp_path):
    farm = OWEZ.replace({"farm.power_curve": "iea-15mw", "alternatives": {"old": {"farm.power_curve": "v90-3mw"}}})
    farm.save(tmp_path / "farm.yaml")
    saved = omjax.load(tmp_path / "farm.yaml")
    assert saved.farm == farm.farm != OWEZ.farm == saved.alternative("old").farm


def test_a_name_that_is_not_known_gets_the_list():
    with pytest.raises(omjax.InputError, match=r"farm\.power_curve: there is no file or turbine .*iea-15mw"):
        OWEZ.replace({"farm.power_curve": "iea15"})
