"""Giving a command's result to the person: on the screen, in a file, and as a figure."""

import functools
import inspect
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer
from rich.console import Console

from spalding.basics.errors import CaseError, printable
from spalding.basics.formats import DATA_FORMATS, to_json
from spalding.basics.paths import checked_format, replacing, same_file
from spalding.basics.report import Report
from spalding.basics.sheet import Sheet, wrapped
from spalding.cli.app import PATH, Json, app

_PICTURES = (".png", ".pdf", ".svg", ".eps", ".jpg", ".jpeg")


def print_sheets(sheets: Iterable[Sheet]) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    for i, sheet in enumerate(sheets):
        console.out("\n" * bool(i) + "\n".join(wrapped(sheet.title)), style="bold")
        console.out(*sheet.table(), sep="\n")
        for note in sheet.notes:
            console.out(*wrapped(note), sep="\n", style="yellow" if note.startswith("Warning") else None)


@dataclass
class Delivery:
    """Where a result is to go. Its fields are the options that every command with a result has."""

    as_json: Json = False
    out: Annotated[Path | None, typer.Option(**PATH, help="Save to a .csv, .json or .npz file.")] = None
    plot: Annotated[Path | None, typer.Option(**PATH, help="Draw to a .png, .pdf or .svg file.")] = None

    def check(self, *inputs: Path | None, checkpoint: Path | None = None) -> None:
        """Refuse a file that cannot be written, or that would replace another. Call this before the work starts."""
        taken = [(path, "an input of this command") for path in inputs if path]
        for path, formats, role in (
            (self.out, DATA_FORMATS, "the file of --out"),
            (self.plot, _PICTURES, "the file of --plot"),
            (checkpoint, (".npz",), "the checkpoint"),
        ):
            if path:
                checked_format(path, formats)
                for other, use in taken:
                    if same_file(path, other):
                        raise CaseError(f"is {use}, {other}. Choose another name for the output").at(path)
                taken.append((path, role))

    def deliver(self, report: Report, draw: Callable[[], Any] | None = None, checkpoint: Path | None = None) -> None:
        """Print the result, then save it, then draw it. Each is done even if the one before it fails.

        So a full disk does not cost the numbers, nor a reader of the screen that leaves early, as `head` does, the
        files. The checkpoint is removed once they are written.
        """
        try:
            if self.as_json:
                print(to_json(report._file_contents()))
            else:
                print_sheets(report._sheets())
            sys.stdout.flush()
        finally:
            self._write(report, draw or report.plot)
            if checkpoint:
                checkpoint.unlink(missing_ok=True)
        if self.plot and not self.as_json:
            print(f"The figure is in {printable(self.plot)}")

    def _write(self, report: Report, draw: Callable[[], Any]) -> None:
        try:
            if self.out:
                report.save(self.out)
        finally:
            if self.plot:
                _save_figure(draw, self.plot)


def delivering(command: Callable[..., None]) -> Callable[..., None]:
    """Add a command whose first parameter is a `Delivery`. The user gives that as the command's last options."""
    _, *own = inspect.signature(command).parameters.values()
    shared = inspect.signature(Delivery).parameters
    parameters = [*own, *shared.values()]

    @functools.wraps(command)
    def run(**given: Any) -> None:
        command(Delivery(*map(given.pop, shared)), **given)

    # Typer reads a command's options from its signature and its annotations.
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return app.command()(run)


def _save_figure(draw: Callable[[], Any], path: Path) -> None:
    import matplotlib

    matplotlib.use("agg")
    with replacing(path) as file:
        draw().savefig(file, format=path.suffix[1:].lower(), dpi=150)
