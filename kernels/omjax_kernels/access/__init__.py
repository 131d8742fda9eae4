"""The time that weather, shifts and seasons leave for work."""
