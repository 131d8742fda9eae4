"""What to do today, from the open work and a forecast (Besnard 2013, chapter 6)."""

from omjax.planning.schedule.plan import SchedulePlan
from omjax.planning.schedule.planner import check_schedule, plan_schedule
from omjax.planning.schedule.reads import READS
from omjax.planning.schedule.replay import Replayed

__all__ = ["READS", "Replayed", "SchedulePlan", "check_schedule", "plan_schedule"]
