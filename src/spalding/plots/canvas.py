"""What the figures share: panels, scales, labels and legends."""

import re
from string import ascii_lowercase
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spalding.basics import units
from spalding.basics.errors import CaseError, printable
from spalding.basics.sheet import wrapped

PANEL = (4.2, 3.1)  # inches
MARKERS = "os^DvP<>"
LINES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)))

_LETTERS_PER_INCH = 12
_ROOM_ABOVE = 42  # characters, for a legend in one row above its panel
_UNLABELLED = re.compile(r"|_child\d+|_nolegend_|_container\d+")


def require(value: Any, kind: type) -> None:
    if not isinstance(value, kind):
        raise CaseError(f"this figure needs a {kind.__name__}, but got a {type(value).__name__}")


def panels(count: int, given: Any, title: str, columns: int = 2) -> tuple[Figure, list[Axes]]:
    """The given axes, or those of a new figure with a title and letters."""
    if given is not None:
        axes = list(np.ravel(given))
        if len(axes) != count or not all(isinstance(ax, Axes) for ax in axes):
            raise CaseError(f"this figure needs {count} matplotlib Axes", "ax")
        return axes[0].figure.figure, axes
    columns = 3 if count in (3, 5, 6) else 4 if count == 7 else min(count, columns)
    rows, zoom = -(-count // columns), 1.3 if count == 1 else 1.0
    width = zoom * PANEL[0] * columns
    figure = plt.figure(figsize=(width, zoom * PANEL[1] * rows + 0.3), layout="constrained")
    figure.suptitle(literal("\n".join(wrapped(title, int(_LETTERS_PER_INCH * width)))), fontsize="medium")
    axes = [figure.add_subplot(rows, columns, i + 1) for i in range(count)]
    for ax, letter in zip(axes, ascii_lowercase if count > 1 else "", strict=False):
        ax.set_title(f"({letter})", loc="left", fontsize="medium", fontweight="bold")
    return figure, axes


def next_style(ax: Axes) -> dict[str, Any]:
    """For a curve that is to differ by more than colour from those that are there."""
    turn, line = divmod(len(ax.lines), len(LINES))
    return {"linestyle": LINES[line], **(markers(turn - 1) if turn else {})}


def markers(number: int) -> dict[str, Any]:
    """A few along a curve."""
    return {"marker": MARKERS[number % len(MARKERS)], "markevery": (0.02 * (number % 5), 0.15), "markersize": 4}


def literal(text: object) -> str:
    """A user's text, kept from being read as mathematics, and with no control codes."""
    return printable(text).replace("$", r"\$")


def labelled(axis: Any, name: str, kind: units.Kind | None, *values: Any) -> float:
    """Label an axis with a unit that suits the values, and give that unit in SI.

    An axis keeps its first unit, so that curves drawn on it later are to the same scale.
    """
    scale, unit = 1.0, ""
    if kind:
        finite = np.abs(np.concatenate([np.ravel(v) for v in values]))
        scale, unit = units.readable(float(finite[np.isfinite(finite)].max(initial=0.0)) / 2, kind)
        scale, unit = vars(axis).setdefault("_spalding_units", {}).setdefault(kind, (scale, unit))
    axis.set_label_text(f"{name} ({units.pretty(unit)})" if unit else name)
    return scale


def spans_decades(values: Any) -> bool:
    finite = np.asarray(values, float)[np.isfinite(values)]
    return bool(finite.size and finite.min() > 0 and finite.max() >= 10 * finite.min())


def logarithmic(ax: Axes, which: str) -> None:
    """A log scale on "x" or "y", marked with plain numbers where they are short."""
    ax.set(**{f"{which}scale": "log"})
    axis = getattr(ax, f"{which}axis")
    low, high = axis.get_data_interval()
    short = low > 1e-4 and high < 2e4
    axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < (300 if short else 100) * low else (1,)))
    if short or high < 100 * low:
        axis.set_major_formatter(ticker.FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(ticker.NullFormatter())


def flatten_noise(ax: Axes) -> None:
    """Keep rounding errors from filling the vertical axis."""
    low, high = ax.get_ylim()
    if 0 < high - low < 1e-5 * abs(high):
        ax.set_ylim(*sorted((0.95 * high, 1.05 * high)))


def finish(ax: Axes, *, legend: bool = False, title: str | None = None, beside: bool = False) -> None:
    """`title` is the legend's."""
    ax.grid(True, alpha=0.25, linewidth=0.6)
    flatten_noise(ax)
    for axis in (ax.xaxis, ax.yaxis):
        if isinstance(formatter := axis.get_major_formatter(), ticker.ScalarFormatter):
            formatter.set_useOffset(False)
    if legend:
        _legend(ax, title, beside)


def _legend(ax: Axes, title: str | None, beside: bool) -> None:
    """Outside the axes, where it covers nothing: above them if it is short."""
    artists: list[Any] = [*ax.lines, *ax.collections, *ax.containers]
    entries = {str(a.get_label()): a for a in artists if not _UNLABELLED.fullmatch(str(a.get_label() or ""))}
    if not entries:
        return
    place: dict[str, Any] = {"loc": "center left", "bbox_to_anchor": (1, 0.5), "title": title}
    if not (beside or title) and sum(len(label) + 6 for label in entries) <= _ROOM_ABOVE:
        place = {"loc": "lower right", "bbox_to_anchor": (1, 1), "ncols": len(entries), "borderaxespad": 0.1}
    # Matplotlib drops a label that starts with an underscore, so the labels are put in afterwards.
    drawn = ax.legend(
        entries.values(), ["-"] * len(entries), frameon=False, fontsize="small", title_fontsize="small", **place
    )
    for text, label in zip(drawn.get_texts(), entries, strict=True):
        text.set_text("\n".join(wrapped(label, 30)) if "title" in place else label)


def shades(count: int) -> Any:
    """Colours for lines that stand for rising values."""
    return plt.get_cmap("viridis")(np.linspace(0.0, 0.88, count))
