"""Starting the app's server."""

import os
import socket
import subprocess
import sys
from argparse import Namespace

from stratviz.errors import StratVizError, quoted
from stratviz.home import HOME


def app(arguments: Namespace) -> str:
    host = arguments.host
    port = _free_port(host, range(8501, 8601) if arguments.port is None else [arguments.port])
    shown = "localhost" if host in ("0.0.0.0", "::") else host
    print(f"StratViz is at http://{f'[{shown}]' if ':' in shown else shown}:{port} (Ctrl+C stops it)", flush=True)
    if shown != host:
        print(f"Others on this network can open http://{socket.gethostname()}:{port}", flush=True)
    command = [sys.executable, "-m", "streamlit", "run", str(HOME / "app.py")]
    command += [f"--server.address={host}", f"--server.port={port}", f"--browser.serverAddress={shown}"]
    command += ["--logger.hideWelcomeMessage=true", "--server.fileWatcherType=none"]
    if arguments.no_browser:
        command.append("--server.headless=true")
    # glibc otherwise keeps a heap per thread, and a server with a thread per click would only grow.
    environment = {"MALLOC_ARENA_MAX": "2", "OPENBLAS_NUM_THREADS": "1"} | dict(os.environ)
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    raise SystemExit(subprocess.call(command, env=environment))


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
