"""Replace a file so that an interruption leaves the old one or the new one, and never a part."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


@contextmanager
def replace_file(
    path: Path, *, overwrite: bool = True, expected: bytes | None = None
) -> Iterator[Path]:
    """Yield a draft to write, which becomes ``path`` in one step unless the block raises.

    A file that is replaced keeps its mode and, where the system allows it, its owner and group.
    FileExistsError is raised if there is a file and ``overwrite`` is false, or if the file no
    longer holds the ``expected`` bytes.
    """
    if overwrite:
        path = path.resolve()  # write through a link, as open() does
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(f"'{path}' is read-only")
    draft = path.with_name(f".{secrets.token_hex(8)}.part")
    try:
        draft.touch(exist_ok=False)
        if overwrite and path.is_file():
            _copy_owner_and_mode(path, draft)
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())  # or a power cut could leave the name on an empty file
        # Look at the last moment, since another program may be saving into this folder.
        if expected is not None and path.read_bytes() != expected:
            raise FileExistsError(f"{path} has just been written by another program. Try again.")
        if not overwrite:
            path.touch(exist_ok=False)  # claims the name, or fails if it has been taken
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _copy_owner_and_mode(source: Path, destination: Path) -> None:
    status = source.stat()
    with suppress(AttributeError, OSError):  # Windows has no chown
        os.chown(destination, -1, status.st_gid)
        os.chown(destination, status.st_uid, -1)  # only root may give a file away
    shutil.copymode(source, destination)
