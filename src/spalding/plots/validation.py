"""The figure of the scoreboard."""

from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from spalding.basics import units
from spalding.plots.canvas import MARKERS, PANEL, finish, logarithmic, next_style, panels, require
from spalding.studies.scoreboard.check import FULL, GIVEN, MODELS, PLAIN, Check, K, by_series
from spalding.studies.validation import Validation
from spalding.sweeps.axes import axis_title

_LINES: dict[str, Any] = {PLAIN: "--", FULL: "-", GIVEN: ":"}
_FILLS: dict[str, Any] = {PLAIN: "none", FULL: "full", GIVEN: "left"}
_LEGEND_HEIGHT = 0.6  # inches


def _quantity(check: Check) -> str:
    return check.quantity + (f" ({units.pretty(check.unit)})" if check.unit else "")


def _curve(check: Check) -> tuple[Any, Any]:
    return check.curve or (check.where[:, 0], check.computed)


def _frame(panel: Axes, checks: list[Check], reach: float) -> None:
    """Label the axes, and show the curves to `reach` times the last published point."""
    against = checks[0].columns[0].replace("t/d02", "t/d₀²").replace("[", "(").replace("]", ")")
    panel.set(xlabel=units.pretty(axis_title(against)), ylabel=_quantity(checks[0]))
    panel.set_xlim(0, min(panel.get_xlim()[1], reach * max(check.where.max() for check in checks)))


def _variants_panel(panel: Axes, checks: list[Check]) -> None:
    """Runs that share one published series."""
    for check in checks:
        panel.plot(*_curve(check), label=check.label, **next_style(panel))
    panel.plot(checks[0].where[:, 0], checks[0].published, "ko", ms=4, mfc="none", label="published")
    _frame(panel, checks, reach=1.5)


def _curves_panel(panel: Axes, checks: list[Check]) -> list[Line2D]:
    """Each series in open markers, and its models in lines that carry the same marker, small and filled."""
    entries, drawn = [], set()
    for i, series in enumerate(by_series(checks)):
        first = series[0]
        style: dict[str, Any] = {"color": f"C{i}", "marker": MARKERS[i]}
        for check in series:
            panel.plot(*_curve(check), linestyle=_LINES[check.model], linewidth=1.1, ms=2.5, markevery=0.15, **style)
        if first.published.tobytes() in drawn:  # another run against the same points
            entries.append(Line2D([], [], linestyle=_LINES[first.model], ms=2.5, label=first.label, **style))
        else:
            points = first.where[:, 0], first.published
            entries += panel.plot(*points, linestyle="none", ms=7, mfc="none", label=first.label, **style)
            drawn.add(first.published.tobytes())
    _frame(panel, checks, reach=1.15)
    models = [model for model in MODELS if any(check.model == model for check in checks)]
    return entries + [Line2D([], [], color="0.2", linestyle=_LINES[model], label=model) for model in models]


def _parity_panel(panel: Axes, checks: list[Check]) -> list[Line2D]:
    """Computed against published: a marker for each series, filled as its model is."""
    entries = []
    for i, series in enumerate(by_series(checks)):
        for check in series:
            style = {"color": f"C{i}", "marker": MARKERS[i], "fillstyle": _FILLS[check.model], "linestyle": "none"}
            (points,) = panel.plot(check.published, check.computed, ms=5, label=check.label, **style)
        entries.append(points)
    values = np.concatenate([[check.published, check.computed] for check in checks], axis=None)
    ends = (0.8 * np.nanmin(values), 1.25 * np.nanmax(values))
    panel.plot(ends, ends, color="0.5", linewidth=0.8)
    for axis in "xy":
        logarithmic(panel, axis)
    quantity = _quantity(checks[0])
    panel.set(xlabel=f"published {quantity}", ylabel=f"computed {quantity}", xlim=ends, ylim=ends)
    key: dict[str, Any] = {"color": "0.2", "marker": "h", "linestyle": "none"}
    return entries + [Line2D([], [], fillstyle=_FILLS[model], label=model, **key) for model in MODELS]


def validation(result: Validation, *, ax: Any = None) -> Figure:
    """Draw the published values over the computed ones, in a panel for each set and quantity.

    A single value, such as a lifetime, is left to the table, unless there is nothing else to draw.

    Parameters
    ----------
    result : Validation
        From `validate`.
    ax : sequence of Axes, optional
        One for each panel. By default a new figure is made.

    Returns
    -------
    Figure

    Examples
    --------
    >>> len(sp.plots.validation(sp.validate("n-decane")).axes)
    2
    """
    require(result, Validation)
    everything = result._checks()
    groups = defaultdict(list)
    for name, check in [(name, check) for name, check in everything if check.columns] or everything:
        groups[name, check.quantity].append(check)
    first, *others = result.benchmarks.values()
    title = "Computed and published figures" if others else first.title
    figure, axes = panels(len(groups), ax, title, columns=4)
    if all(check.model == GIVEN for _, check in everything):
        for panel, checks in zip(axes, groups.values(), strict=True):
            _variants_panel(panel, checks)
            finish(panel, legend=panel is axes[-1])
        return figure
    if ax is None:
        figure.set_figheight(figure.get_figheight() * (1 + _LEGEND_HEIGHT / PANEL[1]))
    for panel, ((name, quantity), checks) in zip(axes, groups.items(), strict=True):
        draw = _curves_panel if len(checks[0].columns) == 1 and quantity != K else _parity_panel
        below: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.2), "ncols": 3}
        panel.legend(handles=draw(panel, checks), frameon=False, fontsize="small", columnspacing=0.8, **below)
        panel.set_title(name, fontsize="medium")
        finish(panel)
    return figure
