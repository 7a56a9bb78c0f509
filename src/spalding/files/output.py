"""Writing files: whole, or not at all."""

import csv
import io
import json
import math
import os
import secrets
import shutil
import stat
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any

import numpy as np

from spalding.basics.errors import CaseError
from spalding.basics.report import Report
from spalding.files.text import PathLike, as_path

FORMAT_VERSION = 2
DATA_FORMATS = (".csv", ".json", ".npz")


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


def document(report: Report) -> dict[str, Any]:
    """A report's contents, under its format and the versions that made it."""
    made_with = {name: version(name) for name in ("spalding", "cantera", "scipy")}
    head = {"format": f"spalding-{report._kind}", "format_version": FORMAT_VERSION, "made_with": made_with}
    return head | report._document()


def _jsonable(value: Any, arrays: dict[str, Any] | None = None) -> Any:
    """NaN becomes null. Arrays of numbers become lists, or are moved to `arrays` and leave their key there."""
    if isinstance(value, np.ndarray) and arrays is not None and value.dtype.kind in "fiub":
        arrays[key := f"array{len(arrays)}"] = value
        return {"$array": key}
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {key: _jsonable(item, arrays) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_jsonable(item, arrays) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def to_json(value: Any) -> str:
    return json.dumps(_jsonable(value), allow_nan=False)


def _cell(value: Any) -> Any:
    if isinstance(value, str):  # a spreadsheet would run text that starts like a formula
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return "" if value != value else value


def _write_csv(file: IO[bytes], columns: Mapping[str, Any]) -> None:
    text = io.TextIOWrapper(file, "utf-8", newline="")
    writer = csv.writer(text)
    writer.writerow(map(_cell, columns))
    for start in range(0, len(next(iter(columns.values()))), 10_000):
        block = [np.asarray(column[start : start + 10_000], object).tolist() for column in columns.values()]
        writer.writerows(map(_cell, row) for row in zip(*block, strict=True))
    text.detach()


def save(report: Report, path: PathLike) -> None:
    extension = checked_format(path, DATA_FORMATS)
    with replacing(path) as file:
        if extension == ".csv":
            _write_csv(file, report._columns())
        elif extension == ".json":
            file.write(to_json(document(report)).encode() + b"\n")
        else:
            arrays: dict[str, Any] = {}
            index = json.dumps(_jsonable(document(report), arrays)).encode()
            np.savez(file, document=np.frombuffer(index, np.uint8), **arrays)
