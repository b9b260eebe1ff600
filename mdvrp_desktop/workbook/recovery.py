"""Unsaved work, kept in the user's own folder so that a crash does not lose it.

Each running window has a folder there, and holds a lock on a file in it. The system lets go of the lock however the
process ends, so a folder whose lock is free was left by a crash.
"""

import json
import secrets
import shutil
import threading
import zlib
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, time
from pathlib import Path
from time import sleep
from typing import Any

from filelock import BaseFileLock, FileLock
from platformdirs import user_data_path

from mdvrp_desktop.domain.problem import Problem
from mdvrp_desktop.domain.result import Result
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.building import build_problem
from mdvrp_desktop.tables.faults import WorkbookError
from mdvrp_desktop.tables.table import Bad, Cell, Heading, Row, Table, Tables
from mdvrp_desktop.workbook.files import Opened, open_workbook
from mdvrp_desktop.workbook.saving.atomic import write_atomically
from mdvrp_desktop.workbook.saving.dispatch_rows import revision_rows
from mdvrp_desktop.workbook.saving.origin import Origin
from mdvrp_desktop.workbook.saving.package import is_package
from mdvrp_desktop.workbook.saving.record import revisions_in
from mdvrp_desktop.workbook.saving.scenario_plans import read_scenario_plans, scenario_rows
from mdvrp_desktop.workbook.saving.stored_plan import StoredPlan

_LOCK, _ABOUT, _WORK = "lock", "about.json", "work.json"
_VERSION = 1
_LONG_ROW, _REST_SECONDS = 2000, 0.001


def recovery_folder() -> Path:
    return user_data_path("MDVRP Desktop", appauthor=False) / "recovery"


class Autosave:
    """One window's recovery files. Its methods may be called from any thread."""

    def __init__(self, root: Path | None = None) -> None:
        self.folder = (root or recovery_folder()) / secrets.token_hex(8)
        self._lock: BaseFileLock | None = None
        self._busy = threading.Lock()

    def write(
        self, tables: Tables, problem: Problem | None = None, result: Result | None = None, origin: Origin | None = None
    ) -> None:
        """Takes what `prepare_save` does. Raises OSError."""
        origin = origin or Origin()
        stored = StoredPlan.of(problem, result) if problem and result else origin.unread_plan
        editable = is_package(origin.content)  # of any other file, only the tables are ever saved
        copy = f"source-{zlib.crc32(origin.content):08x}{Path(origin.name).suffix}" if editable else None
        as_read = origin.tables if editable else Tables()
        path = origin.path and str(origin.path)
        work = {
            "version": _VERSION,
            "origin": {"path": path, "stamp": origin.stamp, "name": origin.name, "copy": copy, "told": [*origin.told]},
            "tables": {table.name: _encode_table(table, as_read[table.name]) for table in tables},
            "plan": stored.to_rows() if stored else [],
            "scenarios": list(scenario_rows(origin.scenario_plans)),
            "revisions": list(revision_rows(origin.revisions)),
        }
        content = _to_json(work).encode()
        with self._busy:
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._lock = self._lock or _take_lock(self.folder)
            if copy and not (self.folder / copy).exists():
                write_atomically(self.folder / copy, origin.content)
            write_atomically(self.folder / _WORK, content)
            write_atomically(self.folder / _ABOUT, json.dumps({"path": path}).encode())
            for old in self.folder.glob("source-*"):
                if old.name != copy:
                    old.unlink()

    def clear(self) -> None:
        """After a save, when the work is discarded, and on closing."""
        with self._busy:
            if self._lock:
                with suppress(OSError):
                    (self.folder / _WORK).unlink()
                self._lock.release()
                self._lock = None
            shutil.rmtree(self.folder, ignore_errors=True)


@dataclass(frozen=True)
class Leftover:
    """The unsaved work of a window that crashed."""

    folder: Path
    path: Path | None
    """The workbook that was being edited; None for a new one."""
    written: datetime

    def restore(self) -> Opened:
        """As the window had it, ready to be saved to `path`. Raises WorkbookError."""
        try:
            return _restore(self.folder, json.loads((self.folder / _WORK).read_bytes()))
        except (OSError, ValueError, LookupError, TypeError) as error:
            message = tr("The unsaved work in {folder} is damaged and cannot be recovered.")
            raise WorkbookError(message.format(folder=self.folder)) from error

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)


def leftovers(root: Path | None = None) -> list[Leftover]:
    """Newest first."""
    found = []
    for work in (root or recovery_folder()).glob(f"*/{_WORK}"):
        with suppress(OSError):
            _take_lock(work.parent).release()
            found.append(Leftover(work.parent, _edited_path(work.parent), datetime.fromtimestamp(work.stat().st_mtime)))
    return sorted(found, key=lambda leftover: leftover.written, reverse=True)


def _edited_path(folder: Path) -> Path | None:
    try:
        return Path(json.loads((folder / _ABOUT).read_bytes())["path"])
    except (OSError, ValueError, LookupError, TypeError):
        return None


def _take_lock(folder: Path) -> BaseFileLock:
    """Raises OSError if a running window has it."""
    lock = FileLock(folder / _LOCK, thread_local=False)
    lock.acquire(blocking=False)
    return lock


def _restore(folder: Path, work: Any) -> Opened:
    if work["version"] > _VERSION:
        message = tr("This unsaved work was left by a newer version of the app. Recover it with that version.")
        raise WorkbookError(message)
    noted = work["origin"]
    origin = open_workbook(folder / Path(noted["copy"]).name).origin if noted["copy"] else Origin()
    tables = origin.tables.with_tables(
        *(_decode_table(table, origin.tables[name]) for name, table in work["tables"].items() if table)
    )
    problem, faults = build_problem(tables)
    stored = StoredPlan.from_rows(work["plan"])
    origin = replace(
        origin,
        path=noted["path"] and Path(noted["path"]),
        stamp=noted["stamp"],
        name=noted["name"],
        told=frozenset(noted["told"]),
        unread_plan=None if problem else stored,
        scenario_plans=read_scenario_plans(work.get("scenarios", ()))[0],
        revisions=revisions_in(work.get("revisions", ())),
    )
    return Opened(
        tables, problem, tuple(faults), stored.result(problem) if stored and problem else None, origin, stored
    )


def _to_json(value: object) -> str:
    """A row at a time, because one call for a whole matrix would hold up every other thread, the window's too."""
    if isinstance(value, dict):
        return "{" + ",".join(f"{json.dumps(key)}:{_to_json(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(_to_json, value)) + "]"
    text = json.dumps(value, default=_encode_cell)
    if len(text) > _LONG_ROW:
        # Painting lets go of the interpreter hundreds of times, and would wait for a row each time.
        sleep(_REST_SECONDS)
    return text


def _encode_table(table: Table, as_read: Table) -> dict[str, object] | None:
    """None for a table that is as it was read, which the copy of the file has."""
    if table is as_read and table.source:
        return None
    return {"headings": table.headings, "rows": list(table.rows), "in_file": table.source is as_read.source}


def _decode_table(table: Any, as_read: Table) -> Table:
    headings = tuple(Heading(*heading) for heading in table["headings"])
    rows = tuple(Row(tuple(map(_decode_cell, cells)), source) for cells, source in table["rows"])
    fixed = as_read.spec.columns
    old = sum(column.since == 1 for column in fixed)
    if [heading.name for heading in headings[: len(fixed)]] != [column.name for column in fixed]:  # left by 1.0
        headings = (*headings[:old], *(Heading(column.name) for column in fixed[old:]), *headings[old:])
        rows = tuple(Row((*cells[:old], *[None] * (len(fixed) - old), *cells[old:]), at) for cells, at in rows)
    if any(len(row.cells) != len(headings) for row in rows) or len(headings) < len(fixed):
        raise ValueError(as_read.name)
    return Table(as_read.spec, headings, rows, as_read.source if table["in_file"] else None)


def _encode_cell(cell: Bad | datetime | time) -> list[str]:
    return ["Bad", cell.text, cell.reason] if isinstance(cell, Bad) else [type(cell).__name__, cell.isoformat()]


def _decode_cell(cell: Any) -> Cell:
    match cell:
        case ["Bad", text, reason]:
            return Bad(text, reason)
        case ["datetime", text]:
            return datetime.fromisoformat(text)
        case ["time", text]:
            return time.fromisoformat(text)
        case None | str() | float() | bool():
            return cell
    return float(cell)
