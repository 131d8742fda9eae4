"""How many of each spare part to hold."""

from omjax.analysis.stock_plan.plan import StockPlan
from omjax.analysis.stock_plan.planner import plan_stock

__all__ = ["StockPlan", "plan_stock"]
