"""A user's paths, and writing a file at one of them: whole, or not at all."""

import errno
import os
import secrets
import shutil
import stat
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from spalding.basics.errors import CaseError, brief

PathLike = str | os.PathLike[str]


def as_path(path: PathLike) -> Path:
    """A user's path with its ~ expanded. Given its own result, it changes nothing."""
    if not isinstance(path, str | os.PathLike):
        raise CaseError(f"got {brief(path)}, but needs the path of a file")
    # Path.expanduser would raise for a name such as ~results.csv, where there is no such user.
    expand = os.path.expanduser
    try:
        found = Path(expand(os.fsdecode(path)))
        if expand(found) != str(found):  # ./~ has lost its dot, and would be taken for the home folder next time
            found = found.absolute()
        found.lstat()
    except ValueError:
        raise CaseError(f"the path {brief(path)} has a character that no file's name may have. Remove it") from None
    except OSError as error:  # any other is for the reader or the writer to report
        if error.errno == errno.ENAMETOOLONG:
            raise CaseError(f"the path {brief(str(path))} is too long for this system. Use a shorter one") from None
    return found


def _followed(path: PathLike) -> Path:
    return Path(os.path.realpath(as_path(path)))  # Path.resolve raises a RuntimeError for a loop of links


def same_file(a: PathLike, b: PathLike) -> bool:
    """Whether two paths lead to one file, by any spelling or link, even if it is yet to be written."""
    try:
        return _followed(a).samefile(_followed(b))
    except OSError:
        return _followed(a) == _followed(b)


@contextmanager
def _scratch_beside(path: PathLike) -> Iterator[tuple[Path, Path]]:
    """The file that a path leads to, and a new one beside it that is gone afterwards."""
    try:
        target = _followed(path)
        scratch = target.parent / f".{secrets.token_hex(6)}.part"
        with suppress(FileNotFoundError):  # but a loop of links is an error, which exists() would hide
            if not (stat.S_ISREG(target.stat().st_mode) and os.access(target, os.W_OK)):
                raise CaseError("cannot be written: it is read-only, or not a plain file").at(path)
        scratch.touch(exist_ok=False)
        try:
            yield target, scratch
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        reason = "its folder does not exist" if isinstance(error, FileNotFoundError) else error.strerror
        raise CaseError(f"cannot be written: {reason}").at(path) from None


def checked_format(path: PathLike, formats: Collection[str]) -> str:
    """The extension of a path, once it is known that a file of that format can be written there."""
    extension = as_path(path).suffix.lower()
    if extension not in formats:
        raise CaseError(f"needs one of the extensions {', '.join(formats)}").at(path)
    with _scratch_beside(path):
        return extension


@contextmanager
def replacing(path: PathLike) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only when it has been written to the end."""
    with _scratch_beside(path) as (target, scratch):
        with scratch.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
