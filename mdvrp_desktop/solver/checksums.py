"""Files that end in their own checksum, so that damage shows before their content is used."""

import hashlib
from pathlib import Path

_LENGTH = hashlib.sha256().digest_size


def checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).digest()


def is_intact(path: Path) -> bool:
    try:
        data = path.read_bytes()
    except OSError:
        return False
    return checksum(data[:-_LENGTH]) == data[-_LENGTH:]
