"""The questions that users ask of a model: evaluate, sweep and tune."""
