"""What a run is asked for, beyond its case."""

import math
from dataclasses import dataclass
from typing import Any

from spalding.basics import units
from spalding.basics.errors import within

DEFAULT_RTOL = 1e-6
HORIZON = 1e22  # s: the t_end of a run that has none


def checked_option(name: str, value: Any, kind: units.Kind, low: float, high: float) -> float:
    with within(name):
        return units.Measure(kind, low, high)(value)


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    """When to stop, how closely to integrate, and the fractions that define the wet-bulb and relaxation times."""

    t_end: float | None = None
    wet_bulb_fraction: float = 0.99
    relaxation_fraction: float = 0.01
    rtol: float = DEFAULT_RTOL
    more_thresholds: tuple[float, ...] | None = None  # shares left of the heating and the slip, to be timed as well

    @classmethod
    def checked(
        cls,
        *,
        t_end: Any = None,
        rtol: Any = DEFAULT_RTOL,
        wet_bulb_fraction: Any = 0.99,
        relaxation_fraction: Any = 0.01,
    ) -> "RunOptions":
        return cls(
            t_end=None if t_end is None else min(checked_option("t_end", t_end, units.TIME, 1e-15, math.inf), HORIZON),
            wet_bulb_fraction=checked_option("wet_bulb_fraction", wet_bulb_fraction, units.NUMBER, 1e-6, 1 - 1e-6),
            relaxation_fraction=checked_option(
                "relaxation_fraction", relaxation_fraction, units.NUMBER, 1e-6, 1 - 1e-6
            ),
            rtol=checked_option("rtol", rtol, units.NUMBER, 1e-13, 1e-2),
        )
