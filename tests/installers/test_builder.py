"""The build's decisions. `packaging/build --test` tries the installers themselves."""

import importlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.fixture
def step(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    return lambda name: importlib.import_module(f"builder.{name}")


def test_the_uninstaller_names_each_file_and_removes_folders_from_the_inside(step):
    assert step("windows").removal_script({Path("app.exe"), Path("Lib/a b/$x.py")}).splitlines() == [
        r'Delete "$INSTDIR\Lib\a b\$$x.py"',
        r'Delete "$INSTDIR\app.exe"',
        r'RMDir "$INSTDIR\Lib\a b"',
        r'RMDir "$INSTDIR\Lib"',
    ]


def test_every_qt_module_that_the_app_imports_is_bundled(step):
    sources = (file.read_text(encoding="utf-8") for file in (ROOT / "mdvrp_desktop").rglob("*.py"))
    modules = {module for source in sources for module in re.findall(r"PySide6\.(Qt\w+)", source)}
    assert "QtWidgets" in modules
    assert [module for module in modules if not step("wheels").is_wanted(f"PySide6/{module}.pyd")] == []
    assert not step("wheels").is_wanted("PySide6/QtQml.pyd")


def test_qts_own_turkish_is_bundled_on_both_platforms(step):
    names = [
        "PySide6/translations/qtbase_tr.qm",
        "PySide6/Qt/translations/qtbase_tr.qm",
        "PySide6/translations/qt_de.qm",
    ]
    assert list(map(step("wheels").is_wanted, names)) == [True, True, False]


@pytest.mark.parametrize("platform", ["windows", "linux"])
def test_each_platform_has_one_pin_for_each_dependency(step, platform):
    wheels = step("wheels")
    names = [name for name, _ in wheels.pinned_versions(step(platform).TARGET)]
    assert len(names) == len(set(names))
    assert {re.match(r"[\w-]+", text)[0].lower() for text in wheels.PROJECT["dependencies"]} <= set(names)


def test_a_system_library_of_no_known_package_stops_the_build(step):
    assert step("linux").packages_for({"libz.so.1": Path("a.so"), "libxcb.so.1": Path("a.so")}) == ["libxcb1", "zlib1g"]
    with pytest.raises(step("tools").BuildError, match=r"libodd\.so\.1 \(for a\.so\)"):
        step("linux").packages_for({"libodd.so.1": Path("a.so")})


def test_a_package_without_a_licence_stops_the_build(step, tmp_path):
    (tmp_path / "odd-1.dist-info").mkdir()
    (tmp_path / "odd-1.dist-info/METADATA").write_text("Name: odd\nVersion: 1\n")
    with pytest.raises(step("tools").BuildError, match="odd has no licence"):
        step("notices").write_notices(tmp_path / "notices.txt", tmp_path, {})
