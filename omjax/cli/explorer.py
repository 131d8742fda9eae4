"""`omjax app`."""

from typing import Annotated

import typer

import omjax


def app(
    port: Annotated[int, typer.Option(metavar="N", min=1, max=65535, help="The port on this machine.")] = 8501,
    browser: Annotated[bool, typer.Option(help="Open the page in a browser.")] = True,
) -> None:
    """Explore a farm in the browser. Only this machine can reach the page."""
    omjax.explore(port=port, browser=browser)
