"""Build, weigh, test. Only an installer that has passed reaches the output folder."""

import shutil
import tempfile
from pathlib import Path

from builder import linux, linux_trial, windows, windows_trial
from builder.tools import check, say
from builder.wine import wine_prefix

_LARGEST_BYTES = 200_000_000


def make_installer(platform: str, out: Path, test: bool, python_zip: Path | None) -> None:
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="mdvrp-build-") as scratch:
        work = Path(scratch)
        if platform == "windows":
            with wine_prefix(work / "wine", with_display=test) as wine:
                installer = _weighed(windows.build(work, wine, python_zip))
                if test:
                    windows_trial.try_out(installer, work, wine)
        else:
            installer = _weighed(linux.build(work))
            if test:
                linux_trial.try_out(installer, work)
        shutil.move(installer, out / installer.name)
    say(f"{'Built and tested' if test else 'Built'} {out / installer.name}")


def _weighed(installer: Path) -> Path:
    size = installer.stat().st_size
    say(f"{installer.name} is {size / 1e6:.0f} MB")
    check(size <= _LARGEST_BYTES, f"the installer is over {_LARGEST_BYTES / 1e6:.0f} MB")
    return installer
