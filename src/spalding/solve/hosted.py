"""Droplets that take the steps of another program, in its gas."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spalding.basics.errors import CaseError, SolverError
from spalding.basics.numerics import Array
from spalding.graph import Program, kept
from spalding.physics.declarations import StopReason, When
from spalding.physics.stopping import NEARLY_GONE
from spalding.solve.stepping import Stepping
from spalding.solve.summary import K_WINDOW
from spalding.solve.system import Setup, System
from spalding.solve.warnings import Verdicts

_MOST_STEPS = 20_000


def _account(system: System) -> Program:
    outputs, droplet = {output.name: output.value for output in system.outputs}, system.equations.droplet
    rest = [outputs["diameter"], outputs["temperature"], outputs["conductance"], droplet.size.mass_left, droplet.area]
    return Program([system.state], [outputs["held"], outputs["from outside"], rest], system.lumps)


@dataclass(frozen=True, kw_only=True)
class Population:
    """Classes of droplets at one time, along the last axis of each array. Nothing in it is ever changed.

    `held` has each component's mass, the heat and the momentum that a kilogram of each class has left, and `outside`
    has what of that came from walls and from gravity.
    """

    time: float
    state: Array
    steps: Array  # that each class would take next
    alive: Array
    held: Array
    outside: Array
    diameters: Array
    temperatures: Array
    conductances: Array
    areas: Array  # d²/d0²

    @classmethod
    def of(cls, setup: Setup, time: float, state: Array, steps: Array, alive: Array) -> "Population":
        held, outside, (d, T, conductance, _, area) = kept(setup.system, _account)(setup.frame, state)
        return cls(
            time=time,
            state=state,
            steps=steps,
            alive=alive,
            held=held * alive,
            outside=outside,
            diameters=d * alive,
            temperatures=T,
            conductances=conductance * alive,
            areas=area * alive,
        )


class HostedStep(Stepping):
    """From one population to the next, which is `after`. `given` has the values of what the host sets, but its end."""

    def __init__(self, setup: Setup, before: Population, dt: float, given: Sequence[float], verdicts: Verdicts) -> None:
        system, self._end = setup.system, before.time + dt
        assert system.equations.host
        self._state, self._steps, self._alive = before.state.copy(), before.steps.copy(), before.alive.copy()
        first = system.state.index(system.equations.host.end)
        self._state[first : first + 1 + len(given)] = np.array([self._end, *given])[:, None]
        self._classes, self._unfinished = np.flatnonzero(before.alive), before.alive.copy()
        self._events = {event.reason: i for i, event in enumerate(system.events)}
        with np.errstate(all="ignore"):
            if self._classes.size:
                frame, state = setup.frame.take(self._classes), self._state.take(self._classes, axis=1)
                super().__init__(
                    replace(setup, frame=frame, state=state, response_time=self._steps[self._classes]), verdicts
                )
                self.march(_MOST_STEPS)
            if self._unfinished.any():
                raise SolverError(f"the droplets cannot be followed from t = {before.time:.4g} s in this gas")
            self.after = Population.of(setup, self._end, self._state, self._steps, self._alive)
            self._judge(setup, "start", np.full(len(self._alive), not before.time), before, verdicts)
            self._judge(
                setup, "midlife", (before.areas > K_WINDOW[0]) & (self.after.areas <= K_WINDOW[0]), before, verdicts
            )

    def arrive(self, state: Array, cubic: Array, moved: Array, observed: list[Array]) -> Array:
        events, _, ranges = observed
        gone, critical = (
            events[self._events[reason]] >= 0.0 for reason in (StopReason.EVAPORATED, StopReason.CRITICAL)
        )
        if (critical & moved).any():
            self._refuse_unless_nearly_gone(state, critical & moved)
        if StopReason.DRIED in self._events and (moved & (events[self._events[StopReason.DRIED]] >= 0.0)).any():
            reason = (
                "cannot follow a droplet whose surface has dried, since a crust is not modelled. Set it to 'uniform'"
            )
            raise CaseError(reason, "model.mixing")
        classes, ended = (
            self._classes[self.droplets],
            moved & (gone | critical | (state[-1] >= self._end * (1 - 1e-14))),
        )
        self.verdicts.judge("always", ranges, classes, moved)
        if ended.any():
            done = classes[ended]
            self._state[:, done], self._steps[done] = state[:, ended], self.next_steps[ended]
            self._alive[done], self._unfinished[done] = ~(gone | critical)[ended], False
        return ended

    def _refuse_unless_nearly_gone(self, state: Array, critical: Any) -> None:
        mass_left = kept(self.setup.system, _account)(self.setup.frame.take(self.droplets), state)[2][3]
        if (mass_left[critical] >= NEARLY_GONE).any():
            reason = (
                "brings the droplets to their critical point. Set real_gas=True and transcritical=True in the model"
            )
            raise CaseError(reason, "gas")

    def _judge(self, setup: Setup, when: When, due: Array, before: Population, verdicts: Verdicts) -> None:
        if (due := due & self._alive).any():
            values = setup.system.ranges(when, setup.frame, setup.system.lump(self._state), np.empty((0, len(due))))
            verdicts.judge(when, values, np.arange(len(due)), due)
