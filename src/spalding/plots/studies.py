"""Figures of the sensitivity study and of comparisons."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from spalding.basics import units
from spalding.basics.errors import CaseError, unknown
from spalding.case.describing import conditions
from spalding.plots.canvas import MARKERS, finish, flatten_noise, labelled, literal, logarithmic, panels, spans_decades
from spalding.studies.comparison.result import Comparison
from spalding.studies.comparison.study import computed_at
from spalding.studies.measurements import QUANTITIES
from spalding.studies.sensitivity import TIME_SCALES, Sensitivity
from spalding.sweeps.axes import axis_title
from spalding.sweeps.result import OUTPUTS, Sweep, show


def _laws_panel(panel: Axes, runs: Sweep, block: str, scale: str, marked: str | None) -> list[Line2D]:
    """One time scale against the case's number, a colour and a size for each law. Returns the legend's entries."""
    names = list(runs.axes)[:-2]
    times = getattr(runs, scale)[..., 0] if block == "drag" else getattr(runs, scale)[..., 0, :]
    times = times.reshape(-1, times.shape[-1]) / labelled(panel.yaxis, *OUTPUTS[scale], times)
    number = np.arange(len(times)) + 1
    marks = [show(marked, value) for value in runs.axes[marked]] if marked else [""]
    mark = np.indices(runs.shape[:-2])[names.index(marked)].ravel() if marked else 0 * number
    entries = []
    for i, law in enumerate(runs.axes[f"model.{block}"]):
        look: dict[str, Any] = {"color": f"C{i}", "ms": 3 + 1.2 * i, "mew": 0.8, "mfc": "none", "linestyle": "none"}
        entries.append(Line2D([], [], marker="h", label=literal(law), **look))
        for j in range(len(marks)):
            on = (mark == j) & (times[:, i] > 0)
            panel.plot(number[on], times[on, i], marker=MARKERS[j % len(MARKERS)], **look)
    if marked and len(marks) <= len(MARKERS):
        style: dict[str, Any] = {"color": "0.3", "linestyle": "none", "mfc": "none"}
        entries += [Line2D([], [], marker=m, label=literal(t), **style) for m, t in zip(MARKERS, marks, strict=False)]
    if spans_decades(times[times > 0]):
        logarithmic(panel, "y")
    flatten_noise(panel)
    if not np.any(times > 0):
        panel.text(0.5, 0.5, "zero, or never reached", ha="center", transform=panel.transAxes)
    panel.set(xlabel="case", xlim=(0.5, len(times) + 0.5))
    panel.xaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)  # type: ignore[call-arg]
    if names and runs.shape[0] <= 6:
        size = len(times) / runs.shape[0]
        for edge in range(1, runs.shape[0]):
            panel.axvline(edge * size + 0.5, color="0.75", linewidth=0.6)
        top = panel.secondary_xaxis("top")
        top.set_ticks(
            (np.arange(runs.shape[0]) + 0.5) * size + 0.5, [literal(show(names[0], v)) for v in runs.axes[names[0]]]
        )
        top.tick_params(length=0, labelsize="small")
    return entries


def sensitivity(study: Sensitivity, block: str | None = None, *, ax: Any = None) -> Figure:
    """Draw the three time scales against the case's number, for each law.

    Cases are grouped by the first axis. Markers show the last axis in one row, and the one before in the next.

    Parameters
    ----------
    study : Sensitivity
    block : {"drag", "transfer"}, optional
        The kind of law that is varied. By default both, in turn.
    ax : sequence of Axes, optional
        Three for each row. By default a new figure is made.

    Returns
    -------
    Figure

    Examples
    --------
    >>> study = sp.sensitivity(case, {"gas.temperature": [900, 1500]}, drag=["standard", "stokes"], transfer=["clift"])
    >>> sp.plots.sensitivity(study, "drag").axes[0].get_xlabel()
    'case'
    """
    if block not in (None, "drag", "transfer"):
        raise CaseError(unknown("block", block, ("drag", "transfer")), "block")
    marked: list[Any] = list(study.runs.axes)[1:-2][::-1][:2] or [None]
    rows = [(varied, name) for varied in ([block] if block else ["drag", "transfer"]) for name in marked]
    figure, axes = panels(3 * len(rows), ax, conditions(study.runs.inputs["case"], study.runs.axes), columns=3)
    for row, (varied, name) in enumerate(rows):
        for panel, scale in zip(axes[3 * row :], TIME_SCALES, strict=False):
            entries = _laws_panel(panel, study.runs, varied, scale, name)
        title = f"{varied} law" + (f",\n{axis_title(name)}" if name else "")
        panel.legend(
            handles=entries, title=title, frameon=False, fontsize="small", loc="center left", bbox_to_anchor=(1, 0.5)
        )
    return figure


def comparison(result: Comparison, *, ax: Any = None) -> Figure:
    """Draw each measured quantity over the simulation.

    Parameters
    ----------
    result : Comparison
    ax : sequence of Axes, optional
        One for each quantity. By default a new figure is made.

    Returns
    -------
    Figure

    Examples
    --------
    >>> len(sp.plots.comparison(sp.compare(case, {"t [ms]": [2, 6, 8], "d [um]": [104, 76, 54]})).axes)
    1
    """
    figure, axes = panels(len(result.series), ax, conditions(result.result.inputs["case"]))
    for panel, (name, series) in zip(axes, result.series.items(), strict=True):
        time = np.union1d(result.result.time, series.time)
        computed = computed_at(result.result, name, time)
        x = labelled(panel.xaxis, "time", units.TIME, time)
        y = labelled(panel.yaxis, QUANTITIES[name].label, QUANTITIES[name].column.kind, computed)
        panel.plot(time / x, computed / y, label="computed")
        panel.plot(series.time / x, series.measured / y, "ko", ms=4, mfc="none", label="measured")
        finish(panel, legend=True)
    return figure
