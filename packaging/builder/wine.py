"""A throwaway Windows 10, as Wine gives it."""

import subprocess
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from os import environ
from pathlib import Path

from builder.tools import run, say, virtual_display


@dataclass(frozen=True)
class Wine:
    prefix: Path
    environment: Mapping[str, str]

    def run(self, *command: str | Path, cwd: Path | None = None, env: Mapping[str, str] | None = None) -> str:
        return run("wine", *command, cwd=cwd, env={**self.environment, **(env or {})})

    def settle(self) -> None:
        """Wait until every Windows process has ended and the registry is on disk."""
        run("wineserver", "--wait", env=self.environment)

    def name(self, path: Path) -> str:
        """The path as Windows programs know it."""
        drive_c = self.prefix / "drive_c"
        name = f"C:/{path.relative_to(drive_c)}" if path.is_relative_to(drive_c) else f"Z:{path}"
        return name.replace("/", "\\")


@contextmanager
def wine_prefix(prefix: Path, with_display: bool) -> Iterator[Wine]:
    say("Starting Wine")
    with ExitStack() as stack:
        environment = {
            "WINEPREFIX": str(prefix),
            "WINEARCH": "win64",
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=",
            "DISPLAY": stack.enter_context(virtual_display()) if with_display else "",
            "LC_ALL": "C.UTF-8",
            "HOME": str(prefix.parent),  # or Wine would link its Desktop and Documents to the real ones
        }
        wine = Wine(prefix, environment)
        try:
            wine.run("winecfg", "-v", "win10")
            yield wine
        finally:
            subprocess.run(["wineserver", "--kill"], env={**environ, **environment}, check=False)
            wine.settle()
