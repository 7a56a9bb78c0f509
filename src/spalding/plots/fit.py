"""The figure of a fit to measurements."""

from typing import Any

from matplotlib.figure import Figure

from spalding.basics import units
from spalding.case.describing import conditions
from spalding.plots.canvas import finish, labelled, panels, require
from spalding.plots.studies import comparison
from spalding.studies.fitting.fit import Fit
from spalding.studies.measurements import QUANTITIES


def fit(found: Fit, *, ax: Any = None) -> Figure:
    """Each measured quantity over the fitted case, and then its residuals, with dashes at ± its scatter.

    Parameters
    ----------
    found : Fit
    ax : Axes, optional
        Two for each measured quantity: those of the fits, and then those of the residuals. By default new ones.

    Returns
    -------
    Figure

    Examples
    --------
    >>> found = sp.fit(case, {"t [ms]": [2, 6, 8], "d [um]": [104, 76, 54]}, ["gas.velocity"])
    >>> len(sp.plots.fit(found).axes)
    2
    """
    require(found, Fit)
    count = len(found.comparison.series)
    figure, axes = panels(2 * count, ax, conditions(found.comparison.result.inputs["case"]), columns=max(count, 2))
    comparison(found.comparison, ax=axes[:count])
    for fitted, panel, (name, series) in zip(axes, axes[count:], found.comparison.series.items(), strict=False):
        quantity, residuals = QUANTITIES[name], series.computed - series.measured
        x = labelled(panel.xaxis, "time", units.TIME, found.comparison.result.time, series.time)
        y = labelled(panel.yaxis, f"{quantity.label}, computed − measured", quantity.kind, residuals)
        panel.axhline(0, color="C0")
        for sign in (-1, 1) if name in found.scatter else ():
            panel.axhline(sign * found.scatter[name] / y, color="0.5", linestyle="--", linewidth=0.8)
        panel.plot(series.time / x, residuals / y, "ko", ms=4, mfc="none")
        panel.set_xlim(fitted.get_xlim())
        finish(panel)
    return figure
