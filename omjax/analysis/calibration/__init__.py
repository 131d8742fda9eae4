"""Fitting inputs to what was observed of a farm."""

from omjax.analysis.calibration.calibrator import calibrate

__all__ = ["calibrate"]
