"""A project of NREL's WOMBAT, version 0.13, as a scenario. WOMBAT need not be installed."""

from omjax.importing.wombat.importer import import_wombat

__all__ = ["import_wombat"]
