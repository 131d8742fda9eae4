"""The turbines that `farm.power_curve` can name, each as m/s: kW at the hub.

The V90 is from Table C-3 of Cao (2015). The others are reference designs, thinned and rounded from NREL's Wind Turbine
Power Curve Archive (the package turbine-models 0.2.2; Copyright 2020 Alliance for Sustainable Energy, BSD 3-Clause).
"""

from typing import Final

AIR_KG_M3 = 1.225
"""The standard density, for which power curves are given."""
TURBINES: Final[dict[str, dict[float, float]]] = {
    "v90-3mw": {
        4: 77, 5: 190, 6: 353, 7: 581, 8: 886, 9: 1273, 10: 1710, 11: 2145, 12: 2544, 13: 2837, 14: 2965, 15: 2995,
        16: 3000, 25: 3000,
    },
    "nrel-5mw": {3: 41, 4: 178, 5: 404, 6: 738, 7: 1187, 8: 1771, 9: 2519, 10: 3448, 11: 4563, 11.4: 5000, 25: 5000},
    "leanwind-8mw": {
        4: 110, 5: 600, 6: 1140, 7: 1900, 8: 2900, 9: 4155, 10: 5630, 11: 7150, 11.5: 7610, 12: 7865, 12.5: 7940,
        13.5: 8000, 25: 8000,
    },
    "nrel-12mw": {3: 0, 4: 580, 5: 985, 6: 1802, 7: 3030, 8: 4669, 9: 6720, 10: 9182, 11: 12000, 25: 12000},
    "iea-15mw": {3: 70, 4: 595, 5: 1429, 6: 2656, 7: 4339, 8: 6481, 9: 9229, 10: 12661, 10.6: 15000, 25: 15000},
}  # fmt: skip

RATING_TOLERANCE = 0.1
"""How far the top of a turbine's curve may be from its rated power, as a share."""
