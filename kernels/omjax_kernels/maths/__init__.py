"""Arithmetic, sums, tables and small matrices, accurate in single precision and differentiable."""
