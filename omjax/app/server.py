"""Serving the page, to this machine alone."""

import importlib.util
import socket
from pathlib import Path
from typing import Any

from omjax.errors import InputError, in_a_command, quoted

_ADDRESS = "127.0.0.1"
# Streamlit puts the script's folder on the import path, so the script has one to itself.
_SCRIPT = Path(__file__).with_name("script") / "explorer.py"
_SETTINGS: dict[str, Any] = {
    "server.address": _ADDRESS,
    "server.allowedHosts": [_ADDRESS, "localhost"],
    "server.enableCORS": True,
    "server.enableXsrfProtection": True,
    "server.enableStaticServing": False,
    "server.enableAgentApi": False,
    "server.showEmailPrompt": False,
    "server.fileWatcherType": "none",
    "server.maxUploadSize": 2000,
    "browser.gatherUsageStats": False,
    "browser.serverAddress": _ADDRESS,
    "client.toolbarMode": "minimal",
    "client.showErrorLinks": False,
    # Streamlit's own export of a table would leave a name such as =1+1 to be run as a formula.
    "client.disableDataExport": True,
    "global.developmentMode": False,
    "runner.magicEnabled": False,
    # Collecting garbage after each run takes longer than the run.
    "runner.postScriptGC": False,
    "theme.base": "light",
    "theme.primaryColor": "#0072B2",
}


def explore(*, port: int = 8501, browser: bool = True) -> None:
    """Serve the explorer to this machine until Ctrl-C, and with `browser` open it."""
    name = "--port" if in_a_command.get() else "port"
    if not isinstance(port, int) or not 1 <= port <= 65535:
        raise InputError(f"{name}: expected a whole number from 1 to 65,535, but found {quoted(port)}.")
    if not all(map(importlib.util.find_spec, ("streamlit", "plotly"))):
        raise InputError("The explorer needs an extra. Install it with: pip install 'omjax[app]'")
    try:
        socket.create_server((_ADDRESS, port)).close()
    except OSError as error:
        raise InputError(f"{name} {port}: it cannot be used: {error.strerror}. Give another.") from None
    from streamlit.web import bootstrap

    settings = _SETTINGS | {"server.port": port, "server.headless": not browser}
    flags = {key.replace(".", "_"): value for key, value in settings.items()}
    bootstrap.load_config_options(flags)
    bootstrap.run(str(_SCRIPT), False, [], flags)
