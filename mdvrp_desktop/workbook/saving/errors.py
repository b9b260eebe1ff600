"""Why a file was not written. Each message is a sentence for the planner, and the file on disk is as it was."""

from pathlib import Path

from mdvrp_desktop.language import tr


class SaveError(OSError):
    """The file could not be written."""

    def __reduce__(self) -> tuple[type["SaveError"], tuple[str]]:
        """Its kinds are made from a path, which a copy sent to another process no longer has."""
        return SaveError, (str(self),)


class FileInUseError(SaveError):
    def __init__(self, path: Path) -> None:
        message = tr(
            "{name} is open in Excel or another program. Close it there and save again, or save under another name."
        )
        super().__init__(message.format(name=path.name))


class ChangedOnDiskError(SaveError):
    def __init__(self, path: Path) -> None:
        message = tr(
            "{name} has been changed by someone or something else since it was opened. "
            "Save under another name to keep both versions."
        )
        super().__init__(message.format(name=path.name))


class ReadOnlyError(SaveError):
    def __init__(self, path: Path) -> None:
        message = tr("{name} or its folder is read-only. Save under another name or in another folder.")
        super().__init__(message.format(name=path.name))


class DiskFullError(SaveError):
    def __init__(self, path: Path) -> None:
        message = tr("There is no room on the disk for {name}. Free some space, or save on another disk.")
        super().__init__(message.format(name=path.name))


class NeedsNewWorkbookError(SaveError):
    def __init__(self, path: Path) -> None:
        message = tr(
            "{name} holds something that cannot be edited here, and is left as it is. Save under another name, to "
            "get a new workbook with the tables and the plan."
        )
        super().__init__(message.format(name=path.name))


def as_save_error(path: Path, error: Exception) -> SaveError:
    """Any failure as a sentence for the planner."""
    if isinstance(error, SaveError):
        return error
    message = tr("{name} could not be saved ({reason}). Try again, or save under another name.")
    return SaveError(message.format(name=path.name, reason=f"{type(error).__name__}: {error}".removesuffix(": ")))
