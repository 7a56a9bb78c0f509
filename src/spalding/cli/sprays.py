"""spalding spray"""

from typing import Annotated, Any

import typer

import spalding as sp
from spalding.basics import units
from spalding.basics.errors import CaseError
from spalding.basics.paths import as_path
from spalding.basics.spec import only_keys
from spalding.cli.app import CasePath, Columns, End
from spalding.cli.delivery import Delivery, delivering
from spalding.cli.inputs import files_read, read_case


@delivering
def spray(
    delivery: Delivery,
    case: CasePath,
    sizes: Annotated[str | None, typer.Option(help="A table of bins, one diameter, or a distribution's.")] = None,
    sauter_mean: Annotated[str | None, typer.Option(help="The distribution's, in place of --sizes.")] = None,
    spread: Annotated[float | None, typer.Option(help="The distribution's spread.")] = None,
    distribution: Annotated[str, typer.Option(help="rosin-rammler or log-normal.")] = "rosin-rammler",
    loading: Annotated[
        str | None, typer.Option(help="kg of liquid per kg of gas, which the spray then changes.")
    ] = None,
    classes: Annotated[
        int | None, typer.Option(help="Into how many a distribution is divided; 100 by default.")
    ] = None,
    columns: Columns = None,
    t_end: End = None,
) -> None:
    """Evaporate droplets of many sizes. The options take the place of the file's spray section."""
    file = read_case(case)
    with file.located("spray"):
        given: dict[str, Any] = dict(
            only_keys(file.sections.get("spray") or {}, ("sizes", "loading", "classes", "columns"))
        )
    if _is_a_file(given.get("sizes")):
        given["sizes"] = file.beside(given["sizes"])
    if spread is not None:
        size = {"sauter_mean": sauter_mean} if sauter_mean else {"diameter": sizes or file.case.droplet.diameter}
        given["sizes"] = {"distribution": distribution, "spread": spread, **size}
    elif sauter_mean:
        raise CaseError("needs --spread too. For droplets of one size, use --sizes", "--sauter-mean")
    elif sizes:
        given["sizes"] = as_path(sizes) if _is_a_file(sizes) else sizes
    options = {"loading": loading, "classes": classes, "columns": columns}
    given |= {name: value for name, value in options.items() if value is not None}
    bins = given["sizes"] if hasattr(given.get("sizes"), "suffix") else None
    delivery.check(*files_read(file), bins)
    result = sp.spray(file.case, **given, t_end=t_end, progress=True)
    delivery.deliver(result)


def _is_a_file(sizes: Any) -> bool:
    return isinstance(sizes, str) and (units.split(sizes) is None or as_path(sizes).suffix[1:].isalpha())
