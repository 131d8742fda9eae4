"""A project of NREL's WOMBAT, version 0.13, as a scenario. WOMBAT need not be installed."""

from omjax.importing.wombat.importer import Imported, import_wombat

__all__ = ["Imported", "import_wombat"]
