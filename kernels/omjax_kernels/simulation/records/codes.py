"""The constants that records hold."""

import numpy as np

NONE = -1
NEVER = np.inf
EPS = 1e-7
"""Times closer than this are the same instant."""
YEAR_H = 8760

# What an event is. Those from OPENS on are a day's work, and are kept apart from the many that are far off.
ALARM, CALL, READY, DUE, MONTH, REORDER, DELIVERY, ARRIVAL, REVIEW, DIARY, BREAKS, TOWS, WAKE = range(13)
OPENS, START, END, FETCH, BACK, HOME = range(13, 19)
# What an entry of the diary is.
SEASON_NEARS, SEASON_ENDING, SEASON_OPENS, SEASON_CLOSES, BOOKING, JOINS, LEAVES, MAY_ORDER, SAILS_IN, IS_BACK = range(
    10
)
# The stages of a job. One whose part is out of stock is first SHORT, for as long as that puts it off.
PREPARING, CALLED, WAITING, ATTENDED, CLOSED, SHORT = range(6)
# Those that have to do with the port. A job at the farm is PARKED while its turbine is away.
PARKED, FOR_BERTH, FOR_TUG, FOR_WEATHER, IN_TOW, AT_QUAY = range(6, 12)
# What happens next to a tow.
SAILS, DISCONNECTS, REACHES_QUAY, RECALLS, IS_REPAIRED, LEAVES_QUAY, RUNS, ENDS = range(8)
# The states of a vessel. One that does not commute is AT_FARM for as long as it can be used.
AWAY, ORDERED, IN_PORT, LOADING, AT_FARM, RETURNING, TOWING = range(7)
