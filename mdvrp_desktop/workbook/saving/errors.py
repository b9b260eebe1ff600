"""Why a file was not written. Each message is a sentence for the planner, and the file on disk is as it was."""

from pathlib import Path


class SaveError(OSError):
    """The file could not be written."""

    def __reduce__(self) -> tuple[type["SaveError"], tuple[str]]:
        """Its kinds are made from a path, which a copy sent to another process no longer has."""
        return SaveError, (str(self),)


class FileInUseError(SaveError):
    def __init__(self, path: Path) -> None:
        super().__init__(
            f"{path.name} is open in Excel or another program. Close it there and save again, "
            "or save under another name."
        )


class ChangedOnDiskError(SaveError):
    def __init__(self, path: Path) -> None:
        super().__init__(
            f"{path.name} has been changed by someone or something else since it was opened. "
            "Save under another name to keep both versions."
        )


class ReadOnlyError(SaveError):
    def __init__(self, path: Path) -> None:
        super().__init__(f"{path.name} or its folder is read-only. Save under another name or in another folder.")


class DiskFullError(SaveError):
    def __init__(self, path: Path) -> None:
        super().__init__(f"There is no room on the disk for {path.name}. Free some space, or save on another disk.")
