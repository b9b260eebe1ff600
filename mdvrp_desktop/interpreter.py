"""How to start this Python again, as a child process that talks through pipes."""

import subprocess
import sys
from pathlib import Path

if sys.platform == "win32":
    NO_WINDOW = subprocess.CREATE_NO_WINDOW
else:
    NO_WINDOW = 0


def python_command() -> list[str]:
    python = Path(sys.executable)
    if sys.platform == "win32" and python.with_name("python.exe").exists():
        python = python.with_name("python.exe")  # pythonw.exe cannot redirect its standard handles
    return [str(python), "-I" if sys.flags.isolated else "-P"]
