"""The .deb: Debian 12's CPython and the wheels under /opt, apart from any Python of the system's."""

import hashlib
import os
import shutil
from pathlib import Path

from builder.libraries import prune_libraries
from builder.notices import NOTICES, write_notices
from builder.tools import PACKAGING, ROOT, BuildError, check, files_in, remove, run, say
from builder.wheels import PROJECT, VERSION, Target, install_packages

_MANYLINUX = ("manylinux2014_x86_64", *(f"manylinux_2_{minor}_x86_64" for minor in range(17, 37)))
TARGET = Target("linux", "3.11", _MANYLINUX)
HOME = Path("opt/mdvrp-desktop")
SITE = HOME / "lib/site-packages"
TREE = "tree"

_SOURCES = PACKAGING / "linux"
_PYTHON = HOME / "python3.11"
_PYTHON_PACKAGES = ("python3.11-minimal", "libpython3.11-minimal", "libpython3.11-stdlib")
_PYTHON_VERSION = "3.11.2"
"""Debian keeps only its latest security revision of this, so the revision cannot be pinned."""
_UNUSED_MODULES = ("_crypt", "_curses", "_dbm", "_test", "_ctypes_test", "_xx", "xx", "nis", "ossaudiodev", "readline")


def build(work: Path) -> Path:
    os.umask(0o022)
    tree = work / TREE
    documents = tree / "usr/share/doc/mdvrp-desktop"
    documents.mkdir(parents=True)
    licences = _unpack_python(tree, work)
    install_packages(TARGET, tree / SITE, work)
    say("Following the libraries' links")
    depends = packages_for(prune_libraries(tree / HOME, tree / SITE))
    write_notices(tree / HOME / NOTICES, tree / SITE, licences)
    shutil.copyfile(tree / HOME / NOTICES, documents / "copyright")
    (documents / "samples").symlink_to(Path("/", SITE, "mdvrp_desktop/sample_workbooks"))
    _add_commands_and_menu_entry(tree)
    say("Compiling to bytecode")
    flags = ["-q", "-f", "-j0", "--invalidation-mode=unchecked-hash", "-s", str(tree), "-p", "/"]
    run(tree / _PYTHON, "-m", "compileall", *flags, tree / HOME / "lib")
    _describe(tree, depends)
    say("Packing with dpkg-deb")
    package = work / f"mdvrp-desktop_{VERSION}_amd64.deb"
    run("dpkg-deb", "--root-owner-group", "-Zzstd", "-z9", "--build", tree, package)
    return package


def _unpack_python(tree: Path, work: Path) -> dict[str, Path]:
    """Gives its licence file by its title."""
    say("Fetching Debian's CPython")
    folder = work / "python"
    folder.mkdir()
    try:
        run("apt-get", "download", *_PYTHON_PACKAGES, cwd=folder)
    except BuildError as error:
        check(os.geteuid() == 0, f"{error}\nThe package lists may be stale. Run: sudo apt-get update")
        run("apt-get", "update")
        run("apt-get", "download", *_PYTHON_PACKAGES, cwd=folder)
    for package in list(folder.glob("*.deb")):
        version = run("dpkg-deb", "--field", package, "Version").strip()
        check(version.startswith(f"{_PYTHON_VERSION}-"), f"{package.name} is not CPython {_PYTHON_VERSION}")
        run("dpkg-deb", "--extract", package, folder)
    library = tree / HOME / "lib/python3.11"
    remove(folder / "usr/lib/python3.11", "sitecustomize.py", "EXTERNALLY-MANAGED", "test", "curses", "dbm")
    shutil.copytree(folder / "usr/lib/python3.11", library, ignore_dangling_symlinks=True)
    remove(library / "lib-dynload", *(f"{name}*" for name in _UNUSED_MODULES))
    shutil.copy(folder / "usr/bin/python3.11", tree / _PYTHON)
    # This file also makes Python ignore the environment, the user's packages and the current folder.
    (tree / f"{_PYTHON}._pth").write_text(f"lib/python3.11\nlib/python3.11/lib-dynload\n{SITE.relative_to(HOME)}\n")
    return {f"CPython {version}, from Debian": folder / "usr/share/doc/python3.11-minimal/copyright"}


def packages_for(libraries: dict[str, Path]) -> list[str]:
    lines = (_SOURCES / "libraries.txt").read_text().splitlines()
    rows = (line.split(":") for line in lines if line and not line.startswith("#"))
    package_of = {library: package for package, names in rows for library in names.split()}
    unknown = [f"{name} (for {user})" for name, user in libraries.items() if name not in package_of]
    check(not unknown, f"packaging/linux/libraries.txt names no package for: {', '.join(unknown)}")
    return sorted({package_of[name] for name in libraries})


def _add_commands_and_menu_entry(tree: Path) -> None:
    (tree / "usr/bin").mkdir()
    for name, entry in (PROJECT["scripts"] | PROJECT["gui-scripts"]).items():
        module, function = entry.split(":")
        command = tree / "usr/bin" / name
        command.write_text(f"#!/{_PYTHON}\nfrom {module} import {function}\n\nraise SystemExit({function}())\n")
        command.chmod(0o755)
    for source, name in (
        (_SOURCES / "mdvrp-desktop.desktop", "applications/mdvrp-desktop.desktop"),
        (ROOT / "resources/icons/app.svg", "icons/hicolor/scalable/apps/mdvrp-desktop.svg"),
        (ROOT / "resources/icons/app.png", "icons/hicolor/256x256/apps/mdvrp-desktop.png"),
    ):
        (tree / "usr/share" / name).parent.mkdir(parents=True)
        shutil.copyfile(source, tree / "usr/share" / name)


def _describe(tree: Path, depends: list[str]) -> None:
    files = sorted(files_in(tree))
    sums = "".join(
        f"{hashlib.md5((tree / file).read_bytes()).hexdigest()}  {file}\n" for file in files if (tree / file).is_file()
    )
    kilobytes = sum((tree / file).lstat().st_size for file in files) // 1024
    control = (_SOURCES / "control").read_text().format(version=VERSION, size=kilobytes, depends=", ".join(depends))
    (tree / "DEBIAN").mkdir()
    (tree / "DEBIAN/control").write_text(control)
    (tree / "DEBIAN/md5sums").write_text(sums)
    for script in ("postinst", "postrm"):
        shutil.copyfile(_SOURCES / script, tree / "DEBIAN" / script)
        (tree / "DEBIAN" / script).chmod(0o755)
