"""A farm's life, event by event: named turbines, whole teams and single vessels in continuous time.

It shares no rule with the other kernels. `records` holds the state, and `life` runs it.
"""
