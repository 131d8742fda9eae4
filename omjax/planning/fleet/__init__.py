"""The cheapest technicians and vessels for a farm (Li et al. 2016)."""

from omjax.planning.fleet.plan import FleetPlan
from omjax.planning.fleet.planner import check_fleet, plan_fleet
from omjax.planning.fleet.reads import READS

__all__ = ["READS", "FleetPlan", "check_fleet", "plan_fleet"]
