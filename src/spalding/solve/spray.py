"""A spray that changes its gas."""

import math
from collections.abc import Callable

import numpy as np

from spalding.basics.errors import SolverError
from spalding.basics.numerics import Array
from spalding.case.prepared import PreparedCase
from spalding.case.warnings import input_warnings
from spalding.graph import Program, kept
from spalding.physics.declarations import StopReason, When
from spalding.physics.parcel import Loading
from spalding.solve.options import RunOptions
from spalding.solve.paths import between
from spalding.solve.stepping import Stepping
from spalding.solve.summary import K_WINDOW
from spalding.solve.system import Setup, System

_MOST_STEPS = 20_000
_NEARLY_SETTLED = -math.log(100.0)  # the event of equilibrium, at a hundred times the gaps at which one droplet stops
_OF_THE_GAS = ("time", "gas_temperature", "vapour_mass_fraction", "relative_humidity", "heat_from_walls", "saturation")
_FOG = 1.05  # the saturation ratio above which a real gas would make droplets of its own


def _histories(system: System) -> Program:
    """Each class's z and d²/d0²; whether it has departed, and has finished; and the gas, with its velocity last."""
    parcel, outputs = system.equations.parcel, {output.name: output.value for output in system.outputs}
    assert parcel
    gas = [*(outputs[name] for name in _OF_THE_GAS), *outputs["gas_velocity"]]
    stages = [1.0 - parcel.pace, parcel.finished]
    return Program([system.lumped, system.totals], [[outputs["size"], outputs["area"]], stages, gas])


class LoadedSpray(Stepping):
    """A spray and its gas in one integration, with one step for all the classes.

    `masses` are each class's, for a kilogram of gas. The histories have the time as their first axis.
    """

    def __init__(self, case: PreparedCase, options: RunOptions, masses: Array, advance: Callable[[int], None]) -> None:
        self._shares, self._advance, self._departures = masses / masses.sum(), advance, 0
        self._sizes: list[Array] = []
        self._gas: list[Array] = []
        self._young = np.ones(len(masses), bool)  # which classes have yet to come to their midlife
        self.stop_reason: StopReason | None = None
        with np.errstate(all="ignore"):
            loading = Loading(masses, float(masses.sum()), float(len(masses)))
            super().__init__(Setup.of(case, options, len(masses), loading))
            self.march(_MOST_STEPS)
        if not self.stop_reason:
            cure = "Give t_end, or fewer classes"
            raise SolverError(f"the spray cannot be followed beyond t = {self._gas[-1][0]:.4g} s. {cure}")
        if self.stop_reason is StopReason.EQUILIBRIUM and options.t_end:  # the parcel stays as it is until then
            self._note(self._sizes[-1], np.append(options.t_end, self._gas[-1][1:]))
        advance(len(masses) - self._departures)

    def sizes(self) -> Array:
        """Each class's z, and its d²/d0²."""
        return np.array(self._sizes).swapaxes(0, 1)

    def gas(self) -> dict[str, Array]:
        histories = np.array(self._gas)
        velocity = histories[:, len(_OF_THE_GAS) :]
        vector = {"gas_velocity": velocity if self.setup.case.dimensions > 1 else velocity[:, 0]}
        return dict(zip(_OF_THE_GAS[:-1], histories.T, strict=False)) | vector

    def warnings(self) -> list[str]:
        most = max(gas[_OF_THE_GAS.index("saturation")] for gas in self._gas)
        fog = (
            f"the gas becomes supersaturated: fog would form, which is not modelled (its saturation reaches {most:.3g})"
        )
        return [*input_warnings(self.setup.case), *self.verdicts.warnings(), *[fog] * bool(most > _FOG)]

    def length(self, steps: Array) -> Array:
        return np.full_like(steps, steps.min())

    def error(self, errors: Array) -> Array:
        """The root of the mean square, by mass."""
        return np.full_like(errors, math.sqrt(self._shares @ errors**2))

    def arrive(self, state: Array, cubic: Array, moved: Array, observed: list[Array]) -> Array:
        if moved[0]:
            system, (events, _, ranges) = self.setup.system, observed
            for share in (1 / 3, 2 / 3) if self._gas else ():
                self._keep(between(cubic, share))
            departed, finished = self._keep(lumped := system.lump(state)) > 0.0
            self._advance(int(departed.sum()) - self._departures)
            self._departures = int(departed.sum())
            by_reason = {event.reason: values for event, values in zip(system.events, events, strict=True)}
            self.stop_reason = self._reason(by_reason, departed, finished)

            self.verdicts.judge("always", ranges, self.droplets, ~departed)
            midlife = self._young & ((self._sizes[-1][1] < K_WINDOW[0]) | departed | bool(self.stop_reason))
            self._young = self._young & ~midlife
            self._judge("start", lumped, np.full(len(moved), len(self._gas) == 1))
            self._judge("midlife", lumped, midlife)
        return np.full(len(moved), self.stop_reason is not None)

    def _judge(self, when: When, lumped: Array, due: Array) -> None:
        if due.any():
            values = self.setup.system.ranges(when, self.setup.frame, lumped, self.step.totals)
            self.verdicts.judge(when, values, self.droplets, due)

    def _keep(self, lumped: Array) -> Array:
        """Add a state to the histories. Returns which classes have departed, and which have finished."""
        self.step.surround(lumped)
        sizes, stages, gas = kept(self.setup.system, _histories)(self.setup.frame, lumped, self.step.totals)
        self._note(sizes.copy(), gas[:, 0].copy())
        return stages

    def _note(self, sizes: Array, gas: Array) -> None:
        if not self._gas or gas[0] > self._gas[-1][0]:
            self._sizes.append(sizes)
            self._gas.append(gas)

    def _reason(self, events: dict[StopReason, Array], departed: Array, finished: Array) -> StopReason | None:
        if (events[StopReason.CRITICAL][~departed] >= 0.0).any():
            return StopReason.CRITICAL
        if finished.all():
            return StopReason.DRIED if self._sizes[-1][0].any() else StopReason.EVAPORATED
        if np.where(departed, finished, events[StopReason.EQUILIBRIUM] > _NEARLY_SETTLED).all():
            return StopReason.EQUILIBRIUM
        return StopReason.TIME_LIMIT if self._gas[-1][0] >= (self.setup.options.t_end or math.inf) else None
