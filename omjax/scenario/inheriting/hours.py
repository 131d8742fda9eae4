"""The hours of a repair, as every section takes them from the farm."""

from omjax.scenario.contents import Contents
from omjax.scenario.schema import Failure
from omjax.scenario.vessel import Vessel


def work_h(farm: Contents, failure: Failure) -> float:
    """On the turbine."""
    return (failure.repair_h + failure.diagnosis_h) / farm._shifts.efficiency


def wait_for_vessel_h(vessel: Vessel) -> float:
    """From the failure until the vessel is there."""
    return vessel.collection_h + vessel.mobilisation_h if vessel.is_chartered else 0.0
