"""`omjax new`."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

import omjax
from omjax.errors import InputError
from omjax.examples import PLANNED_BY

_KINDS = {"fixed": False, "floating": True, "fixed-1gw": False, "floating-1gw": True}
"""Whether a farm that starts from each is floating."""


class Command(TyperCommand):
    """A farm that is described by flags needs no example."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        valued = {flag for one in self.params if not getattr(one, "is_flag", True) for flag in one.opts}
        bare = [arg for before, arg in zip(["", *args], args, strict=False) if arg[:1] != "-" and before not in valued]
        if len(bare) == 1 and len(args) > 1:
            args = ["floating" if "--floating" in args else "fixed", *args]
        return super().parse_args(ctx, args)


def new(
    example: Annotated[
        str, typer.Argument(metavar="EXAMPLE", help="The example to start from. Leave it out if you give flags.")
    ],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The scenario file to make.")],
    turbines: Annotated[str | None, typer.Option(metavar="N", help="The number of turbines; default 67.")] = None,
    rating_mw: Annotated[
        str | None, typer.Option("--rating-mw", "--rating", metavar="MW", help="Of one turbine; default 15.")
    ] = None,
    distance_km: Annotated[
        str | None, typer.Option("--distance-km", "--distance", metavar="KM", help="From the port; default 100.")
    ] = None,
    floating: Annotated[bool | None, typer.Option("--floating/--fixed", help="The foundations; default fixed.")] = None,
) -> None:
    """Start a scenario from a few answers, or copy an example to edit. It never overwrites."""
    given = {"turbines": turbines, "rating_mw": rating_mw, "distance_km": distance_km}
    answers: dict[str, Any] = {key: value for key, value in given.items() if value is not None}
    if not answers and floating is None and example not in ("fixed", "floating"):
        omjax.copy_example(example, file)
    elif example in _KINDS:
        omjax.new_farm(file, floating=_KINDS[example] if floating is None else floating, **answers)
    else:
        raise InputError(f"the flags describe a farm of their own, and do not change {example}. Leave that name out.")
    print(f"Wrote {file}. Edit it, then run: omjax {PLANNED_BY.get(example, 'evaluate')} {file}")
