"""What the component models share: the lines of a life-cycle cost (Besnard 2013, eq. 3.6), and their inputs."""

from collections.abc import Iterator
from typing import NamedTuple

from omjax.models.farm_reads import POWER
from omjax.models.inherited import note_assumptions, only, taken_by
from omjax.models.model import Setting
from omjax.models.output import PowerTable, possible_energy, power_table
from omjax.models.reads import Reads, When, read
from omjax.scenario import Scenario
from omjax.scenario.document import Problem
from omjax.scenario.schema import HOURS_PER_YEAR
from omjax.scenario.site import Site
from omjax_kernels.maths.numerics import Real


class LifeCost(NamedTuple):
    """Present values at the start of the life."""

    investment: Real
    service: Real
    preventive: Real
    corrective: Real
    lost_production: Real


def value_per_h(scenario: Scenario, power_kw: Real | None, table: PowerTable | None) -> Real:
    """Of a turbine's output. A power that is left open is the farm's mean, after wakes and cables."""
    assert scenario.finance
    if power_kw is None:
        assert scenario.farm
        energy_mwh = possible_energy(scenario.farm, scenario.site or Site.model_construct(), table)
        power_kw = 1000 * energy_mwh / scenario.farm.turbines / HOURS_PER_YEAR
    return power_kw / 1000 * scenario.finance.price_per_mwh


def power_for(setting: Setting, section: str) -> PowerTable | None:
    """The farm's table, if the section has no power of its own. What else it has to assume is told here too."""
    scenario = setting.scenario
    note_assumptions(scenario, section)
    is_open = (section, "mean_power_kw") in scenario._taken.keys and scenario.site
    return power_table(scenario, setting.weather, setting.weather.given) if is_open else None


def lacks(scenario: Scenario, section: str, example: str) -> Iterator[Problem]:
    """The two sections that a component model needs."""
    if getattr(scenario, section) is None:
        yield Problem((section,), f"this model needs this section. `omjax new {example} FILE` shows one.")
    if scenario.finance is None:
        yield Problem(("finance",), "this model needs this section. Add it, with price_per_mwh and discount_rate.")


def has_power(section: str) -> When:
    """Hours for which the turbine stands still cost something."""
    return When(lambda at: getattr(at.scenario, section).mean_power_kw != 0, "mean_power_kw is 0")


def reads(section: str) -> Reads:
    """What both read of the farm. Their tables have `power` and `wind_height`."""

    def silent(key: str) -> When:
        return When(lambda at: at.scenario._takes(section, key), f"{key} does not come from the farm")

    return (
        read("finance", "discount_rate")
        | read("finance", "price_per_mwh", has_power(section))
        | read("farm", "life_years", silent("life_years"))
        | only(POWER, silent("mean_power_kw"))
        | taken_by(
            section,
            {
                "crew": "efficiency shift_h shifts_per_day",
                "vessels.*": "kind hire round_the_clock day_rate mobilisation_cost mobilisation_h collection_h",
                "failures.*": "vessel parts_cost repair_h diagnosis_h preparation_h lead_time_h power_loss",
                "components.*": "shares",
            },
        )
    )
