"""The plant files of windIO, IEA Wind's format for wind farms."""

from omjax.importing.windio.importer import import_windio

__all__ = ["import_windio"]
