"""The state of a history, as tables of named records. Times are hours from the start of the farm's life.

An integer that is named after a table, such as `task` or `unit`, is a row of it, or NONE.
"""
