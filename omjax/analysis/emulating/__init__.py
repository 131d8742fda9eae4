"""Training an emulator on the simulation, and measuring its error."""

from omjax.analysis.emulating.emulating import emulate

__all__ = ["emulate"]
