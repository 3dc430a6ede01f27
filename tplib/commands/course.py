"""Making and updating a student's copy of the lessons.

A student's file is never written to or deleted, only renamed, and a new file appears whole or not at all.
The record is saved last. So a run may stop at any point, and the next one finishes its work.
"""

import datetime
import itertools
import json
import os
import uuid
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ..core.errors import InputError
from ..core.files import write_whole
from .editions import fingerprint, origin

RECORD = ".tplib-lessons.json"  # for each file, the fingerprint of the edition that was copied


@dataclass
class Changes:
    """What `copy_lessons` did and found, by each file's path within the folder."""

    added: list[str] = field(default_factory=list)
    outdated: list[str] = field(default_factory=list)
    set_aside: dict[str, str] = field(default_factory=dict)  # updated files, and their old copies' names


def shipped_files(lessons: Path) -> list[str]:
    """List the course's files, in subfolders too, without checkpoints, caches and other hidden files."""
    paths = [path.relative_to(lessons) for path in lessons.rglob("*") if path.is_file()]
    return sorted(
        path.as_posix()
        for path in paths
        if not any(part.startswith(".") or part == "__pycache__" for part in path.parts)
    )


def copy_lessons(lessons: Path, folder: Path, update: bool = False) -> Changes:
    """Copy the files that a folder lacks, and find those that have a newer edition.

    Parameters
    ----------
    lessons, folder : Path
        The course as shipped, and the student's copy.
    update : bool
        Bring the newer editions in, after setting each old copy aside.
    """
    changes, before = Changes(), _read_record(folder)
    record = dict(before)
    for name in shipped_files(lessons):
        shipped, copy = lessons / name, folder / name
        edition = fingerprint(shipped)
        if not os.path.lexists(copy):
            _install(shipped, copy)
            changes.added.append(name)
        elif origin(copy, shipped, record.get(name)) != edition:
            if not update:
                changes.outdated.append(name)
                continue
            aside = _install(shipped, copy)
            if aside:
                changes.set_aside[name] = aside.name
        if edition:
            record[name] = edition
    if record != before:
        with suppress(InputError):  # a read-only course still opens, and editions can be told without it
            write_whole(folder / RECORD, json.dumps(record, indent=1).encode())
    return changes


def _read_record(folder: Path) -> dict[str, str]:
    try:
        record = json.loads((folder / RECORD).read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


def _install(shipped: Path, copy: Path) -> Path | None:
    """Put a shipped file in place. Return where the file that was there has gone, if there was one."""
    copy.parent.mkdir(parents=True, exist_ok=True)
    draft = copy.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:  # first, so that a full disk stops us before anything has moved
            file.write(shipped.read_bytes())
            file.flush()
            os.fsync(file.fileno())
        aside = _set_aside(copy) if os.path.lexists(copy) else None
        os.replace(draft, copy)
    finally:
        draft.unlink(missing_ok=True)
    return aside


def _set_aside(copy: Path) -> Path:
    """Rename a file to a free name such as ``01_route_preference.old-2026-03-01.ipynb``."""
    stem = f"{copy.stem}.old-{datetime.date.today()}"
    aside = copy.with_name(stem + copy.suffix)
    for count in itertools.count(2):
        try:
            aside.touch(exist_ok=False)  # claims the name, even against another update under way
            break
        except FileExistsError:
            aside = copy.with_name(f"{stem}-{count}{copy.suffix}")
    try:
        os.replace(copy, aside)
    except OSError:
        aside.unlink()
        raise
    return aside
