"""A figure that compares the registered laws."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from spalding.basics.numerics import absolute, log1p
from spalding.correlations import registry
from spalding.correlations.checks import checked
from spalding.correlations.sphere import actual_number
from spalding.plots.canvas import finish, literal, logarithmic, markers, panels


def laws(*, B: float = 0.0, Pr: float = 0.7, ax: Any = None) -> Figure:
    """Draw C_D and the actual Nu of every law against Re, and their ratios to the defaults.

    Parameters
    ----------
    B : float, default 0
        The transfer number.
    Pr : float, default 0.7
    ax : sequence of Axes, optional
        Four. By default a new figure is made.

    Returns
    -------
    Figure

    Examples
    --------
    >>> len(sp.plots.laws(B=1).axes)
    4
    """
    B, Pr = float(checked("B", B, low=-1.0)), float(checked("Pr", Pr))
    figure, axes = panels(
        4, ax, f"The drag and transfer laws at B = {B:g} and Pr = {Pr:g}, dotted outside their ranges"
    )
    if ax is None:
        figure.set_figwidth(11.5)  # for the legends
    Re = np.geomspace(0.1, 1e5, 300)
    flow = registry.Flow(Re, Pr=Pr, Sc=Pr, B_M=B, B_H=B, B_T=B, Re_b=absolute(2.0 * log1p(B) / Pr))
    drag = {law.name: (law, 24.0 * law.function(flow) / Re) for law in registry.laws("drag").values()}
    transfer = {law.name: (law, actual_number(law, flow, Pr, B)) for law in registry.laws("transfer").values()}
    del drag["none"]
    for (panel, ratio), curves, name in ((axes[::2], drag, "$C_D$"), (axes[1::2], transfer, "Nu")):
        default, baseline = next(iter(curves.values()))
        for i, (law, values) in enumerate(curves.values()):
            low, high = law.valid.get("Re") or law.valid.get("Re_inf") or (0.0, np.inf)
            for target, y in ((panel, values), (ratio, values / baseline)):
                valid = np.where((Re >= low) & (Re <= high), y, np.nan)
                target.plot(Re, valid, f"C{i}", label=literal(law.name), **markers(i))
                target.plot(Re, y, f"C{i}:", linewidth=1)
        panel.set(xlabel="Re", ylabel=name)
        ratio.set(xlabel="Re", ylabel=f"{name} / that of {default.name}", ylim=(0.5, 1.5))
        for target, which in ((panel, "x"), (panel, "y"), (ratio, "x")):
            logarithmic(target, which)
        finish(panel, legend=True, beside=True)
        finish(ratio)
    axes[0].set_ylim(0.1, 400)
    return figure
