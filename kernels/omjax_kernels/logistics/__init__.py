"""Crews, vessels and spare parts, and the waits for them."""
