"""The app and its pinned dependencies as a site-packages folder, without the parts that it never loads."""

import re
import sys
import tomllib
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.metadata import Distribution
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from builder.tools import CACHE, ROOT, check, run, say

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
VERSION: str = PROJECT["version"]

_QT_MODULES = "Core|Gui|Widgets|PrintSupport|Svg|OpenGL|OpenGLWidgets"  # pyqtgraph imports the last two
_QT_PLUGINS = (
    r"platforms/(lib)?q(windows|xcb|offscreen|wayland-generic)|imageformats/(lib)?q(gif|ico|jpeg|svg)|iconengines/.*"
    r"|printsupport/.*|platformthemes/libqxdgdesktopportal|platforminputcontexts/lib(compose|ibus).*"
    r"|wayland-shell-integration/libxdg-shell|wayland-decoration-client/libbradient"
)
_WANTED = {
    "PySide6": (
        rf"[^/]*\.(py|dll)|lib[^/]*\.so[.\d]*|support/.*\.py|Qt({_QT_MODULES})\.(pyd|abi3\.so)|Qt/lib/[^/]*"
        rf"|(Qt/)?plugins/({_QT_PLUGINS})\.(dll|so)|(Qt/)?translations/qtbase_tr\.qm"
    ),
    # Without the AVX2 build, cbcbox takes the one that runs on every processor.
    "cbcbox": r"__init__\.py|cbc_dist/(bin/[^/]*\.dll|lib/[^/]*\.so[.\d]*|share/doc/.*/(LICENSE|AUTHORS))",
}
_UNWANTED = re.compile(
    r".*\.(pyi|lib|a|pxd)|(numpy|numba|llvmlite|networkx)/(.*/)?tests/.*|pyqtgraph/(examples|opengl)/.*"
    r"|.*/LicenseRef-Qt-Commercial\.txt"  # Qt is used under the LGPL
    r"|numba/np/ufunc/(tbb|omp)pool\..*"  # thread pools that need libraries which are not bundled
)


@dataclass(frozen=True)
class Target:
    sys_platform: str
    python: str
    wheel_platforms: tuple[str, ...]

    def applies(self, requirement: Requirement) -> bool:
        windows = self.sys_platform == "win32"
        environment = {
            "sys_platform": self.sys_platform,
            "os_name": "nt" if windows else "posix",
            "platform_system": "Windows" if windows else "Linux",
            "platform_machine": "AMD64" if windows else "x86_64",
            "python_version": self.python,
            "python_full_version": f"{self.python}.2",
            "extra": "",
        }
        return requirement.marker is None or requirement.marker.evaluate(environment)


def install_packages(target: Target, site: Path, work: Path) -> None:
    """pip would judge markers by the machine that it runs on, so the dependencies are followed here."""
    say("Building the app's wheel")
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", work / "wheel", cwd=ROOT)
    pins = dict(pinned_versions(target))
    waiting = _unpack(next((work / "wheel").glob("*.whl")), site)
    say("Fetching and unpacking the pinned wheels")
    done = set()
    while waiting:
        requirement = waiting.pop()
        name = canonicalize_name(requirement.name)
        if target.applies(requirement):
            pinned = name in pins and requirement.specifier.contains(pins[name])
            check(pinned, f"requirements.lock pins no version that meets {requirement}")
            if name not in done:
                done.add(name)
                waiting += _unpack(_fetch(name, pins[name], target), site)


def pinned_versions(target: Target) -> Iterator[tuple[str, str]]:
    for line in (ROOT / "requirements.lock").read_text(encoding="utf-8").splitlines():
        if (text := line.partition("#")[0].strip()) and target.applies(requirement := Requirement(text)):
            yield canonicalize_name(requirement.name), next(iter(requirement.specifier)).version


def _fetch(name: str, version: str, target: Target) -> Path:
    folder = CACHE / f"wheels-{target.sys_platform}-{target.python}" / f"{name}-{version}"
    if not any(map(zipfile.is_zipfile, folder.glob("*.whl"))):
        platforms = [f"--platform={platform}" for platform in target.wheel_platforms]
        choice = ["--no-deps", "--only-binary=:all:", f"--python-version={target.python}", *platforms]
        run(sys.executable, "-m", "pip", "download", *choice, "--dest", folder, f"{name}=={version}")
    return next(folder.glob("*.whl"))


def _unpack(wheel: Path, site: Path) -> list[Requirement]:
    """Gives what the wheel requires."""
    with zipfile.ZipFile(wheel) as archive:
        metadata = next(name for name in archive.namelist() if re.fullmatch(r"[^/]*\.dist-info/METADATA", name))
        for entry in archive.infolist():
            name = installed_name(entry.filename)
            if not entry.is_dir() and is_wanted(name):
                entry.filename = name
                archive.extract(entry, site)
    return [Requirement(text) for text in Distribution.at((site / metadata).parent).requires or ()]


def installed_name(name_in_wheel: str) -> str:
    return re.sub(r"^[^/]*\.data/(pure|plat)lib/", "", name_in_wheel)


def is_wanted(name: str) -> bool:
    package, _, rest = name.partition("/")
    if package in _WANTED:
        return bool(re.fullmatch(_WANTED[package], rest))
    return not package.endswith(".data") and not _UNWANTED.fullmatch(name)
