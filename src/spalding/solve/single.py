"""simulate: one droplet, from a case to a result."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from spalding.basics import units
from spalding.basics.errors import CaseError, SolverError, unknown, warn
from spalding.basics.spec import plain
from spalding.case import Case, require_case
from spalding.case.prepared import PreparedCase
from spalding.case.warnings import input_warnings
from spalding.physics.left_out import warning_rules
from spalding.solve import stopping
from spalding.solve.figures import FIGURES, Figures, one_for_each_cause
from spalding.solve.histories import histories
from spalding.solve.integrate import METHODS, integrate
from spalding.solve.options import DEFAULT_RTOL, RunOptions, checked_option
from spalding.solve.result import Result
from spalding.solve.varying_gas import late_tables


def simulate(
    case: Case,
    *,
    t_end: float | str | None = None,
    until: Mapping[str, float | str] | None = None,
    rtol: float = DEFAULT_RTOL,
    method: str | None = None,
    max_step: float | str | None = None,
    wet_bulb_fraction: float = 0.99,
    relaxation_fraction: float = 0.01,
) -> Result:
    """Follow a droplet until it has evaporated, dried or settled, or has come to its critical point or a given end.

    Parameters
    ----------
    case : Case
    t_end : float, optional
        The time at which to stop, in s. By default there is no limit.
    until : dict, optional
        Stop on reaching an "x", "y" or "z" (from the start), a "distance" along the path or a "diameter", in m.
    rtol : float, default 1e-6
        The integrator's relative tolerance.
    method : str, optional
        One of `scipy.integrate.solve_ivp`'s. By default LSODA, and Radau should that fail.
    max_step : float, optional
        The longest step, in s: for a function of time with a very brief pulse.
    wet_bulb_fraction : float, default 0.99
        The wet-bulb time is when the temperature has covered this fraction of its whole change.
    relaxation_fraction : float, default 0.01
        The relaxation time is when the slip is down to this fraction of its first value.

    Returns
    -------
    Result
        The histories, and the figures that sum them up.

    Examples
    --------
    >>> round(sp.simulate(case).lifetime, 4)
    0.0112
    """
    require_case(case)
    methods = {name.lower(): name for name in METHODS}
    if method is not None and str(method).lower() not in methods:
        raise CaseError(unknown("method", method, METHODS), "method")
    options = RunOptions.checked(
        t_end=t_end,
        until=until,
        rtol=rtol,
        wet_bulb_fraction=wet_bulb_fraction,
        relaxation_fraction=relaxation_fraction,
    )
    step = None if max_step is None else checked_option("max_step", max_step, units.TIME, 1e-15, math.inf)
    result = Run(case, options, method and methods[method.lower()], step).result()
    warn(result.warnings)
    return result


class Run:
    """One droplet, integrated. Its `warnings` have their figures apart, so that a sweep can count them."""

    def __init__(
        self, case: Case, options: RunOptions | None = None, method: str | None = None, max_step: float | None = None
    ) -> None:
        options = options or RunOptions()
        self._case, self._settings = case, {**plain(options), "method": method, "max_step": max_step}
        self.trajectory = trajectory = integrate(PreparedCase(case), options, method, max_step or math.inf)
        with np.errstate(all="ignore"):
            self._along = trajectory.system.exchange(trajectory.points)
            if not np.isfinite(self._along.evaporation_rate + self._along.heat_to_liquid).all():
                raise SolverError("the film has no finite state somewhere along the droplet's path")
            figures = Figures(trajectory.system, trajectory)
            self.figures: dict[str, Any] = {name: float(value) for name, value in figures.values.items()}
            self.warnings = self._warnings(figures)

    def _warnings(self, figures: Figures) -> dict[str, str]:
        system, end = self.trajectory.system, self.trajectory.points[:, -1]
        judged_at = {"start": system.at_start, "always": self._along, "midlife": figures.midlife}
        rules, worst = warning_rules(system.physics), {}
        broken = [np.any(rule.broken(judged_at[rule.when])) for rule in rules]
        for rule in (rule for rule, is_broken in zip(rules, broken, strict=True) if is_broken):
            values = np.atleast_1d(rule.value(judged_at[rule.when]))
            worst[rule.message] = rule.figure.format(
                values[np.nanargmax(np.fmax(rule.low - values, values - rule.high))]
            )
        found = [*input_warnings(system.case), *one_for_each_cause(rules, broken)]
        found += [stopping.ENDLESS_GROWTH] * bool(stopping.outgrown(system, end))
        found += [message for message, late in late_tables(system, end).items() if late]
        return {message: worst.get(message, "") for message in found}

    def result(self) -> Result:
        """With no warning given."""
        shells = self.trajectory.system.interior.thermal_shells
        return Result(
            **histories(self.trajectory, self._along, self.figures["lifetime"]),
            **{name: self.figures[name] for name in FIGURES},
            radii=np.array(shells.radii if shells else [1.0]),
            stop_reason=self.trajectory.stop_reason,
            warnings=tuple(message + figure for message, figure in self.warnings.items()),
            inputs={"case": plain(self._case), **self._settings},
            _case=self._case,
        )
