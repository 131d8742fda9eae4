"""The expected numbers of a farm's jobs, stepped through real weather a day at a time.

`rules` says what happens in a day. Arrays are (queue, lane). A queue is a class of failure or a service, in order of
priority. A lane is a design; it is last so that it is the axis that gets vectorised, and has length 1 where all lanes
agree.
"""
