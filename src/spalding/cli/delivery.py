"""Giving a command's result to the person: on the screen, in a file, and as a figure."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rich.console import Console

from spalding.basics.errors import CaseError
from spalding.basics.formats import DATA_FORMATS, to_json
from spalding.basics.paths import checked_format, replacing, same_file
from spalding.basics.report import Report
from spalding.basics.sheet import Sheet, wrapped

_PICTURES = (".png", ".pdf", ".svg", ".eps", ".jpg", ".jpeg")


def print_sheets(sheets: Iterable[Sheet]) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    for i, sheet in enumerate(sheets):
        console.out("\n" * bool(i) + "\n".join(wrapped(sheet.title)), style="bold")
        console.out(*sheet.table(), sep="\n")
        for note in sheet.notes:
            console.out(*wrapped(note), sep="\n", style="yellow" if note.startswith("Warning") else None)


@dataclass(frozen=True)
class Delivery:
    """Where a result is to go. Making one checks the paths, so do so before the work starts."""

    as_json: bool
    out: Path | None
    plot: Path | None
    inputs: Sequence[Path | None] = ()
    checkpoint: Path | None = None  # removed once the files are written

    def __post_init__(self) -> None:
        taken = [(path, "an input of this command") for path in self.inputs if path]
        for path, formats, role in (
            (self.out, DATA_FORMATS, "the file of --out"),
            (self.plot, _PICTURES, "the file of --plot"),
            (self.checkpoint, (".npz",), "the checkpoint"),
        ):
            if path:
                checked_format(path, formats)
                for other, use in taken:
                    if same_file(path, other):
                        raise CaseError(f"is {use}, {other}. Choose another name for the output").at(path)
                taken.append((path, role))

    def deliver(self, report: Report, draw: Callable[[], Any] | None = None) -> None:
        """The files come first, since a reader of the screen, such as `head`, may end the command."""
        if self.out:
            report.save(self.out)
        try:
            if self.plot:
                _save_figure(draw or report.plot, self.plot)
            if self.checkpoint:
                self.checkpoint.unlink(missing_ok=True)
        finally:  # a figure that cannot be drawn does not cost the numbers
            if self.as_json:
                print(to_json(report._file_contents()))
            else:
                print_sheets(report._sheets())
        if self.plot and not self.as_json:
            print(f"The figure is in {self.plot}")


def _save_figure(draw: Callable[[], Any], path: Path) -> None:
    import matplotlib

    matplotlib.use("agg")
    with replacing(path) as file:
        draw().savefig(file, format=path.suffix[1:].lower(), dpi=150)
