"""Scenarios from the projects of other tools."""
