"""The figure of the scoreboard."""

from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from spalding.basics import units
from spalding.plots.canvas import MARKERS, finish, panels
from spalding.plots.sweeps import axis_title
from spalding.studies.validation import Check, Validation


def _checks_panel(panel: Axes, checks: list[Check]) -> None:
    """Checks of one quantity: against what they depend on if that is one thing, or else against the published."""
    quantity = checks[0].quantity + (f" ({units.pretty(checks[0].unit)})" if checks[0].unit else "")
    if len(checks[0].columns) == 1:
        for i, check in enumerate(checks):
            panel.plot(*(check.curve or (check.where[:, 0], check.computed)), color=f"C{i}", label=check.label)
            twins = sum(np.array_equal(other.published, check.published) for other in checks)
            panel.plot(check.where[:, 0], check.published, "o", color="k" if twins > 1 else f"C{i}", ms=4, mfc="none")
        panel.plot([], [], "ko", ms=4, mfc="none", label="published")
        against = checks[0].columns[0].replace("t/d02", "t/d₀²").replace("[", "(").replace("]", ")")
        panel.set(xlabel=units.pretty(axis_title(against)), ylabel=quantity)
        last = max(check.where.max() for check in checks)
        panel.set_xlim(0, min(panel.get_xlim()[1], 1.5 * last))
        if len(checks) > 2:  # room for the legend
            panel.set_ylim(top=1.45 * panel.get_ylim()[1])
    else:
        for check, marker in zip(checks, MARKERS, strict=False):
            panel.plot(check.published, check.computed, marker, ms=5, label=check.label)
        top = 1.15 * max(max(check.published.max(), check.computed.max()) for check in checks)
        panel.plot([0, top], [0, top], color="0.5", linewidth=0.8)
        panel.set(xlabel=f"published {quantity}", ylabel=f"computed {quantity}", xlim=(0, top), ylim=(0, top))
    finish(panel, legend=True)


def validation(result: Validation, *, ax: Any = None) -> Figure:
    """A panel for each set and quantity. A single figure, such as a lifetime, is left to the table."""
    groups = defaultdict(list)
    for name, check in result._checks():
        if check.columns:
            groups[name, check.quantity].append(check)
    figure, axes = panels(len(groups), ax, columns=4)
    for panel, ((name, _), checks) in zip(axes, groups.items(), strict=True):
        _checks_panel(panel, checks)
        if len(result.benchmarks) > 1:
            panel.set_title(name, fontsize="medium")
    return figure
