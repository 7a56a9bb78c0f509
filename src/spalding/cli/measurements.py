"""The commands that hold a case against measurements."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Annotated, TypeVar

import typer

import spalding as sp
from spalding.basics.paths import as_path
from spalding.cli.app import CasePath, Columns, End, Json, Out, Plot, app
from spalding.cli.delivery import Delivery
from spalding.cli.inputs import files_read, warnings_shown
from spalding.files.cases import CaseFile

_Measurements = Annotated[
    Path, typer.Argument(parser=as_path, metavar="MEASUREMENTS", help="A table, such as 't [ms], d [um]'.")
]


_Study = TypeVar("_Study", "sp.Comparison", "sp.Fit")


def _delivered(
    study: Callable[["sp.Case"], _Study],
    case: Path,
    measurements: Path,
    as_json: bool,
    out: Path | None,
    plot: Path | None,
) -> _Study:
    """Run a study of a case file and deliver it. A warning that its report prints is not printed twice."""
    with warnings_shown() as in_the_report:
        file = CaseFile(case)
        delivery = Delivery(as_json, out, plot, (*files_read(file), measurements))
        with file.located():
            result = study(file.case)
        in_the_report.extend(result.warnings)
    delivery.deliver(result)
    return result


@app.command()
def compare(
    case: CasePath,
    measurements: _Measurements,
    columns: Columns = None,
    t_end: End = None,
    as_json: Json = False,
    out: Out = None,
    plot: Plot = None,
) -> None:
    """Lay measurements over the simulation, and give the errors."""
    study = partial(sp.compare, measurements=measurements, columns=columns, t_end=t_end)
    _delivered(study, case, measurements, as_json, out, plot)


@app.command()
def fit(
    case: CasePath,
    measurements: _Measurements,
    fields: Annotated[list[str], typer.Argument(metavar="FIELD...", help="What to find, such as gas.velocity.")],
    columns: Columns = None,
    as_json: Json = False,
    out: Out = None,
    plot: Plot = None,
) -> None:
    """Find the values of fields that best match measurements. Exits 1 if the fit did not converge."""
    study = partial(sp.fit, measurements=measurements, fields=fields, columns=columns, progress=True)
    result = _delivered(study, case, measurements, as_json, out, plot)
    raise typer.Exit(0 if result.converged else 1)
