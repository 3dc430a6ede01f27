"""Writing a file so that a failure leaves the old one whole."""

import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from .errors import InputError


def write_whole(path: str | os.PathLike[str], content: bytes) -> None:
    """Write beside the target, then move into place."""
    target = Path(os.path.realpath(os.path.expanduser(path)))
    draft = target.parent / f".{uuid.uuid4().hex}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(13, "it is read-only")
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error
    finally:
        with suppress(OSError):  # it has been moved, or was never made
            draft.unlink()
