"""`omjax examples`."""

import omjax
from omjax.cli.options import Json
from omjax.cli.printing import print_json, print_table


def examples(as_json: Json = False) -> None:
    """List the bundled examples."""
    scenarios = {name: omjax.load(path) for name, path in omjax.example_files().items()}
    if as_json:
        print_json({name: {"name": s.name, "model": s._runs_by} for name, s in scenarios.items()})
    else:
        print_table(
            "",
            ["Example", "Model or command", "Farm"],
            ([name, s._runs_by, s.name] for name, s in scenarios.items()),
            "lll",
        )
