"""A spray of independent droplets with a distribution of sizes."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import PlainValidator
from scipy.special import ndtri

from spalding.basics import units
from spalding.basics.errors import CaseError, brief, warn
from spalding.basics.numerics import Array
from spalding.basics.report import Report, Sheet
from spalding.basics.spec import Spec, plain
from spalding.case import MEASURES, Case, require_case
from spalding.solve.options import RunOptions, checked_option
from spalding.solve.sizes import independent_droplets
from spalding.sweeps.progress import Progress, showing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_Diameter = Annotated[float, PlainValidator(MEASURES["droplet.diameter"])]


class RosinRammler(Spec):
    """The mass fraction in droplets larger than d is exp(−(d/diameter)^spread)."""

    diameter: _Diameter
    spread: Annotated[float, PlainValidator(units.Measure(units.NUMBER, 0.5, 1000.0))]

    def quantile(self, fraction: Array) -> Array:
        """The diameter below which lies this fraction of the mass."""
        return np.asarray(self.diameter * (-np.log1p(-fraction)) ** (1.0 / self.spread))


class LogNormal(Spec):
    """ln d is normal by mass: `diameter` is the mass median, and `spread` the geometric standard deviation."""

    diameter: _Diameter
    spread: Annotated[float, PlainValidator(units.Measure(units.NUMBER, 1.0, 10.0))]

    def quantile(self, fraction: Array) -> Array:
        """The diameter below which lies this fraction of the mass."""
        return np.asarray(self.diameter * self.spread ** ndtri(fraction))


@dataclass(frozen=True, eq=False, repr=False)
class Spray(Report):
    """The share of a spray's mass that has evaporated, against time."""

    _kind = "spray"

    time: Array
    evaporated_fraction: Array
    diameters: Array
    """Of the classes, which hold equal masses."""
    warnings: tuple[str, ...]
    inputs: dict[str, Any]

    def time_to(self, fraction: float | str) -> float:
        """When this fraction of the mass has first evaporated; NaN if it never has."""
        fraction = checked_option("fraction", fraction, units.NUMBER, 0.0, 1.0)
        reached = np.maximum.accumulate(self.evaporated_fraction)
        i = int(np.searchsorted(reached, fraction))
        if i == len(reached):
            return float("nan")
        around = slice(max(i - 1, 0), i + 1)
        return float(np.interp(fraction, reached[around], self.time[around]))

    def plot(self, **options: Any) -> "Figure":
        """Draw the evaporated fraction against time: see `spalding.plots.spray`."""
        from spalding import plots

        return plots.spray(self, **options)

    def _document(self) -> dict[str, Any]:
        return dict(vars(self))

    def _columns(self) -> dict[str, Any]:
        return {"time [s]": self.time, "evaporated_fraction": self.evaporated_fraction}

    def _sheets(self) -> Iterator[Sheet]:
        smallest, largest = (units.show(d, units.LENGTH) for d in self.diameters[[0, -1]])
        rows = [(f"{share} %", units.show(self.time_to(share / 100), units.TIME)) for share in (10, 50, 90, 99)]
        title = f"A spray of {len(self.diameters)} classes, from {smallest} to {largest}"
        yield Sheet(title, ("evaporated", "at"), rows, [f"Warning: {warning}" for warning in self.warnings])


def spray(
    case: Case,
    sizes: RosinRammler | LogNormal,
    *,
    classes: int = 100,
    t_end: float | str | None = None,
    progress: Progress = None,
) -> Spray:
    """Evaporate droplets of every size, each alone in the case's gas, in classes of equal mass."""
    require_case(case)
    if not isinstance(sizes, RosinRammler | LogNormal):
        raise CaseError(f"got {brief(sizes)}, but needs a RosinRammler or a LogNormal", "sizes")
    if type(classes) is not int or not 1 <= classes <= 10_000:
        raise CaseError(f"got {brief(classes)}, but needs a whole number from 1 to 10000", "classes")
    diameters, options = sizes.quantile((np.arange(classes) + 0.5) / classes), RunOptions.checked(t_end=t_end)
    with showing("spray", classes, progress) as advance:
        droplets, warnings = independent_droplets(case, diameters, options, advance)
    # The spray can be followed only as long as every class can.
    ends = [float(droplet.time[-1]) for droplet in droplets]
    cut_short = [
        (end, d.reason) for end, d in zip(ends, droplets, strict=True) if d.reason in ("critical", "time-limit")
    ]
    end, reason = min(cut_short, default=(max(ends), None))
    if reason == "critical":
        warnings.append("the spray ends where its first droplets reach their critical temperature")
    time = np.unique(np.append(0.0, end * np.geomspace(min(1e-2 * min(ends) / (end or 1.0), 1e-2) or 1.0, 1.0, 400)))
    left = [np.interp(time, droplet.time, droplet.z) ** 1.5 for droplet in droplets]
    warn(warnings)
    inputs = {"case": plain(case), type(sizes).__name__: plain(sizes), "t_end": options.t_end}
    return Spray(time, 1.0 - np.mean(left, axis=0), diameters, tuple(warnings), inputs)
