"""A spray that changes its gas."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from spalding.basics.errors import SolverError
from spalding.basics.numerics import Array
from spalding.case.prepared import PreparedCase
from spalding.case.warnings import input_warnings
from spalding.graph import Program, kept
from spalding.physics.declarations import StopReason, When
from spalding.physics.parcel import Loading
from spalding.physics.stopping import ENDLESS_GROWTH, HORIZON
from spalding.solve.options import RunOptions
from spalding.solve.paths import between
from spalding.solve.spray_targets import Targets
from spalding.solve.stepping import Stepping
from spalding.solve.summary import K_WINDOW
from spalding.solve.system import Setup, System

Moment = dict[str, Any]  # the spray in one state, by the names below and those of `bulk`

_OF_EACH_CLASS = ("size", "area", "departed", "finished", "dry", "growth", "stalled", "lingering", "residence_time")
_OF_THE_GAS = ("gas_temperature", "vapour_mass_fraction", "relative_humidity", "saturation")
_OF_THE_WHOLE = ("time", "distance", "fallen_fraction", "heat_from_walls", *_OF_THE_GAS)

_MOST_STEPS = 20_000
_MORE_STEPS = 100  # for each class with solids, which crystallises and dries in its own time
_NEARLY_SETTLED = -math.log(100.0)  # the event of equilibrium, at a hundred times the gaps at which one droplet stops
_AT_THE_WALLS = 0.01  # K from their temperature
_AGES = 1e7  # s: a spray that is too thin to bring its gas to the walls' temperature by then is not waited for
_FOG = 1.05  # the saturation ratio above which a real gas would make droplets of its own


def bulk(z: Array, area: Array, shares: Array, diameters: Array) -> dict[str, Array]:
    """A spray as a whole, from its classes' z and d²/d0² along the last axis, and their starting masses and sizes."""
    return {
        "evaporated_fraction": (1.0 - z**1.5) @ shares / (np.ones_like(z) @ shares),
        "sauter_mean_diameter": (area**1.5 @ shares) / np.maximum(area @ (shares / diameters), 1e-300),
    }


def _reader(system: System) -> tuple[list[str], list[str], Program]:
    """The names that the system has for each class and for the whole; and what gives them, with the gas's velocity."""
    outputs = {output.name: output.value for output in system.outputs}
    each, whole = ([name for name in names if name in outputs] for names in (_OF_EACH_CLASS, _OF_THE_WHOLE))
    values = [[outputs[name] for name in each], [outputs[name] for name in whole], outputs["gas_velocity"]]
    return each, whole, Program([system.lumped, system.totals], values)


class LoadedSpray(Stepping):
    """A spray and its gas in one integration, with one step for all the classes.

    `masses` are each class's, for a kilogram of gas.
    """

    def __init__(
        self,
        case: PreparedCase,
        options: RunOptions,
        targets: Targets,
        masses: Array,
        duct: bool,
        advance: Callable[[int], None],
    ) -> None:
        self._shares, self._targets, self._advance, self._departures = masses / masses.sum(), targets, advance, 0
        self._moments: list[Moment] = []  # of the whole spray
        self._classes: Moment = {}  # in the latest of them
        self._young = np.ones(len(masses), bool)  # which classes have yet to come to their midlife
        self._stop_reason: StopReason | None = None
        self._grown = False
        with np.errstate(all="ignore"):
            loading = Loading(masses, float(masses.sum()), float(len(masses)), duct)
            super().__init__(Setup.of(case, options, len(masses), loading))
            self.march(_MOST_STEPS + _MORE_STEPS * len(masses) * bool(case.liquid.solids))
        if not self._stop_reason:
            cure = "Give t_end, or fewer classes"
            raise SolverError(f"the spray cannot be followed beyond t = {self._moments[-1]['time']:.4g} s. {cure}")
        if self._stop_reason in (StopReason.EQUILIBRIUM, StopReason.DRIED) and not self._classes["finished"].all():
            self._drift()
        advance(len(masses) - self._departures)

    def report(self) -> dict[str, Any]:
        """The histories, which have the time as their first axis, and how the spray ends."""
        names = [name for name in self._moments[0] if name != "saturation"]
        histories = {name: np.array([moment[name] for moment in self._moments]) for name in names}
        ending = {"residence_times": self._classes.get("residence_time"), "stop_reason": self._stop_reason}
        return {**histories, **ending, "warnings": self._warnings()}

    def _warnings(self) -> list[str]:
        most, last = max(moment["saturation"] for moment in self._moments), self._moments[-1]
        fog = (
            f"the gas becomes supersaturated: fog would form, which is not modelled (its saturation reaches {most:.3g})"
        )
        fallen = last.get("fallen_fraction", 0.0)
        stall = (
            f"the gas cannot lift the largest droplets: {100 * fallen:.3g} % of the spray is counted as fallen out, "
            "though some of that would shrink and return"
        )
        own = {fog: most > _FOG, stall: fallen > 0.0, ENDLESS_GROWTH: self._grown}
        return [*input_warnings(self.setup.case), *self.verdicts.warnings(), *(text for text in own if own[text])]

    def length(self, steps: Array) -> Array:
        return np.full_like(steps, steps.min())

    def error(self, errors: Array) -> Array:
        """The root of the mean square, by mass."""
        return np.full_like(errors, math.sqrt(self._shares @ errors**2))

    def arrive(self, state: Array, cubic: Array, moved: Array, observed: list[Array]) -> Array:
        if moved[0]:
            system, (events, _, ranges), first = self.setup.system, observed, not self._moments
            lumped = self._keep_step(cubic, system.lump(state))
            now = self._moments[-1] | self._classes
            departed = now["departed"] > 0.0
            self._advance(int(departed.sum()) - self._departures)
            self._departures = int(departed.sum())
            if self._stop_reason:  # within the step, so that what was observed at its end does not count
                ranges = system.ranges("always", self.setup.frame, lumped, self.step.totals)
            else:
                by_reason = {event.reason: values for event, values in zip(system.events, events, strict=True)}
                self._stop_reason = self._reason(by_reason, now)

            self.verdicts.judge("always", ranges, self.droplets, ~departed)
            midlife = self._young & ((now["area"] < K_WINDOW[0]) | departed | bool(self._stop_reason))
            self._young = self._young & ~midlife
            self._judge("start", lumped, np.full(len(moved), first))
            self._judge("midlife", lumped, midlife)
        return np.full(len(moved), self._stop_reason is not None)

    def _judge(self, when: When, lumped: Array, due: Array) -> None:
        if due.any():
            values = self.setup.system.ranges(when, self.setup.frame, lumped, self.step.totals)
            self.verdicts.judge(when, values, self.droplets, due)

    def _keep_step(self, cubic: Array, end: Array) -> Array:
        """Add the thirds of a step to the histories, or as much as comes before a limit. Returns the last state."""

        def state(share: float) -> Array:
            return end if share == 1.0 else between(cubic, share)

        for share in (1 / 3, 2 / 3, 1.0) if self._moments else (1.0,):
            if self._past_a_limit(now := self._moment(state(share))) >= 0.0:
                from scipy.optimize import brentq  # which is slow to import, and needed only here

                share = brentq(lambda s: self._past_a_limit(self._moment(state(s))), 0.0, share, xtol=1e-14)
                now = self._moment(state(share))
                self._grown = now["growth"] @ self._shares > self._targets.past(now)
                self._stop_reason = StopReason.TIME_LIMIT if self._grown else StopReason.REACHED
            if self._moments and now["time"] <= self._moments[-1]["time"]:
                self._moments.pop()
            self._classes = {name: now.pop(name) for name in _OF_EACH_CLASS if name in now}
            self._moments.append(now)
            if self._stop_reason:
                break
        return state(share)

    def _past_a_limit(self, now: Moment) -> float:
        """A spray that grows without end is stopped as one droplet is, once that holds for its classes on average."""
        return max(self._targets.past(now), float(now["growth"] @ self._shares))

    def _moment(self, lumped: Array) -> Moment:
        self.step.surround(lumped)
        each, whole, program = kept(self.setup.system, _reader)
        of_each, of_whole, u = program(self.setup.frame, lumped, self.step.totals)
        now = dict(zip([*each, *whole], [*of_each.copy(), *of_whole[:, 0].tolist()], strict=True))
        now["area"] *= 1.0 - now.get("stalled", 0.0)
        velocity = u[:, 0].copy() if len(u) > 1 else u[0, 0]
        return (
            now
            | bulk(now["size"], now["area"], self._shares, self.setup.case.arrays["droplet.diameter"])
            | {"gas_velocity": velocity}
        )

    def _reason(self, events: dict[StopReason, Array], now: Moment) -> StopReason | None:
        departed, finished = now["departed"] > 0.0, now["finished"] > 0.0
        if (events[StopReason.CRITICAL][~departed] >= 0.0).any():
            return StopReason.CRITICAL
        if finished.all() and now.get("fallen_fraction"):
            return StopReason.STALLED
        if finished.all():
            return StopReason.DRIED if now["size"].any() else StopReason.EVAPORATED
        settled = np.where(departed, finished, events[StopReason.EQUILIBRIUM] > _NEARLY_SETTLED).all()
        dry = now["dry"][~departed].all() and finished[departed].all()
        if now["heat_from_walls"]:  # they go on heating the gas, through droplets that may be too small to show it
            gap = now["gas_temperature"] - getattr(self.setup.case.model.radiation, "wall_temperature", math.nan)
            settled = (settled or dry) if now["time"] > _AGES else settled and abs(gap) < _AT_THE_WALLS
        if settled:
            return StopReason.DRIED if dry else StopReason.EQUILIBRIUM
        return StopReason.TIME_LIMIT if now["time"] >= (self.setup.options.t_end or HORIZON) else None

    def _drift(self) -> None:
        """A spray that has settled stays as it is, until `t_end` or the end of its duct."""
        now, t_end, arrival = dict(self._moments[-1]), self.setup.options.t_end or math.inf, math.inf
        if length := self._targets.given.get("distance"):
            arrival = now["time"] + (length - now["distance"]) / now["gas_velocity"]
        if not now["time"] < (end := min(t_end, arrival)) < math.inf:
            return
        if "distance" in now:
            now["distance"] += now["gas_velocity"] * (end - now["time"])
            self._classes["residence_time"] += self._classes["lingering"] * (end - now["time"])
        self._moments.append(now | {"time": end})
        if arrival <= t_end:
            self._stop_reason = StopReason.REACHED
