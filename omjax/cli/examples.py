"""`omjax examples`."""

from omjax.cli.options import Json
from omjax.cli.printing import print_json, print_table
from omjax.examples import example_files


def examples(as_json: Json = False) -> None:
    """List the bundled examples."""
    from omjax.scenario import load

    scenarios = {name: load(path) for name, path in example_files().items()}
    if as_json:
        print_json({name: {"name": s.name, "model": s._runs_by} for name, s in scenarios.items()})
    else:
        print_table(
            "",
            ["Example", "Model or command", "Farm"],
            ([name, s._runs_by, s.name] for name, s in scenarios.items()),
            "lll",
        )
