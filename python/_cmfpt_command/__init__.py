"""Holds the program, and starts it for the cmfpt command. Apart from the package so that it need not import pandas."""

import os
import signal
import site
import subprocess
import sys
from pathlib import Path


def executable() -> Path:
    """The cmfpt program: the one that CMFPT_EXECUTABLE names, or else the one that came with this package."""
    named = os.environ.get("CMFPT_EXECUTABLE")
    path = Path(named) if named else Path(__file__).parent / "bin" / ("cmfpt.exe" if os.name == "nt" else "cmfpt")
    if not path.is_file():
        remedy = "Correct or unset CMFPT_EXECUTABLE." if named else "Install the package from a wheel."
        raise FileNotFoundError(f"The cmfpt program is not at {path}. {remedy}")
    return path.absolute()


def environment() -> dict[str, str]:
    """The program's variables. They say where pip puts MKL for this Python, whose environment need not be active."""
    return {**os.environ, "CMFPT_PYTHON_PREFIXES": os.pathsep.join([sys.prefix, site.getuserbase()])}


def main() -> None:
    try:
        command = [str(executable()), *sys.argv[1:]]
    except FileNotFoundError as error:
        sys.exit(f"error: {error}")
    if os.name != "nt":
        os.execve(command[0], command, environment())

    # Windows cannot replace a process. Its console sends Ctrl-C to both, and the program ends in its own time.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command, env=environment()))
