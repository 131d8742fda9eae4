"""The scenario files that come with omjax."""

from pathlib import Path

PLANNED_BY = {"rampion": "fleet", "summer-service": "schedule"}
"""The command of each example that no model runs."""


def example_files() -> dict[str, Path]:
    """Each example's file, by name."""
    return {path.stem: path for path in sorted(Path(__file__).parent.glob("*.yaml"))}
