"""The figure of how much each optional effect changes a case."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from spalding.case.describing import conditions
from spalding.plots.canvas import finish, literal, panels, require
from spalding.studies.effects import TOGETHER, Effects

_PANELS = {
    "lifetime": ("change in lifetime (%)", 100.0),
    "evaporation_constant": ("change in K (%)", 100.0),
    "final_temperature": ("change in final temperature (K)", 1.0),
}


def effects(study: Effects, *, ax: Any = None) -> Figure:
    """Draw bars of each effect's change in lifetime, evaporation constant and final temperature, largest first.

    Parameters
    ----------
    study : Effects
    ax : sequence of Axes, optional
        Three. By default a new figure is made.

    Returns
    -------
    Figure

    Examples
    --------
    >>> len(sp.plots.effects(sp.effects(case, t_end="0.1 ms")).axes)
    3
    """
    require(study, Effects)
    figure, axes = panels(3, ax, conditions(study.result.inputs["case"]))
    changes = study.changes
    places = np.arange(len(changes))
    for panel, (quantity, (label, scale)) in zip(axes, _PANELS.items(), strict=True):
        values = scale * np.array([change[quantity] for change in changes.values()])
        bars = panel.barh(
            places, np.nan_to_num(values), color=["0.3" if name == TOGETHER else "C0" for name in changes]
        )
        panel.bar_label(
            bars, ["none" if np.isnan(v) else f"{round(v, 1) + 0.0:+.1f}" for v in values], padding=2, fontsize="small"
        )
        panel.axvline(0, color="k", linewidth=0.8)
        panel.set_yticks(places, [literal(study._label(name)) if panel is axes[0] else "" for name in changes])
        panel.use_sticky_edges = False
        panel.margins(x=0.25)
        panel.set(xlabel=label, ylim=(len(changes) - 0.4, -0.6))
        finish(panel)
    return figure
