"""Starting the app's server."""

import runpy
import socket
import sys
from argparse import Namespace

from stratviz.errors import StratVizError, quoted


def app(arguments: Namespace) -> str:
    host = arguments.host
    port = _free_port(host, range(8501, 8601) if arguments.port is None else [arguments.port])
    shown = "localhost" if host in ("0.0.0.0", "::") else host
    flags = [f"--server.address={host}", f"--server.port={port}", f"--browser.serverAddress={shown}"]
    flags += ["--logger.hideWelcomeMessage=true", "--server.fileWatcherType=none"]
    sys.argv[1:] = [*flags, "--server.headless=true"] if arguments.no_browser else flags
    runpy.run_module("stratviz.ui", run_name="__main__")
    return ""


def _free_port(host: str, ports: range | list[int]) -> int:
    cause = ""
    for port in ports:
        if not 0 < port < 2**16:
            raise StratVizError(f"The port must be from 1 to 65535, not {port}.")
        try:
            socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
            return port
        except (OSError, ValueError, TypeError) as error:
            cause = str(getattr(error, "strerror", error)).partition(" (")[0]
    raise StratVizError(f"Cannot listen on {quoted(host)}, port {ports[0]}: {cause}. Try another --port or --host.")
