"""How much the effects that are off would change a lifetime, and so all the warnings that a run can earn."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from msgspec.structs import replace

from spalding.basics.numerics import TINY, Array, Real, anywhere
from spalding.physics import warnings
from spalding.physics.effects import EFFECTS, physics_of
from spalding.physics.effects.effect import Effect
from spalding.physics.exchange import Exchange, Physics
from spalding.physics.warnings import WarningRule

_ALONE = 0.1  # the change in lifetime at which an effect earns a warning
_TOGETHER = 0.13  # and at which effects that are each smaller earn one for the largest
_NUDGE = 1e-3  # K


def warning_rules(physics: Physics) -> list[WarningRule]:
    rules = list(warnings.of_the_laws(physics))
    for effect in EFFECTS:
        rules += effect.range(physics) if isinstance(physics, effect) else effect.signs(physics)
    for more in (warnings.of_the_liquid, warnings.of_the_gas, warnings.of_the_flow):
        rules += more(physics)
    return rules + list(_LeftOut(physics).rules())


class _LeftOut:
    def __init__(self, physics: Physics) -> None:
        self._physics = physics
        self._effects = [effect for effect in EFFECTS if effect.applies(physics.case)]
        self._known: tuple[Exchange, Array] | None = None

    def rules(self) -> Iterator[WarningRule]:
        for i, effect in enumerate(self._effects):
            yield WarningRule(
                message=f"the model leaves out {effect.title}: set {effect.field}={effect.value!r}",
                value=partial(self._to_be_told, i),
                low=0.0,
                high=0.0,
                when="midlife",
                cause=effect.field,
                figure=" (about {:+.0%} in lifetime)",
            )

    def _to_be_told(self, i: int, now: Exchange) -> Real:
        """An effect's change in lifetime if it earns a warning, and otherwise 0."""
        if self._known is None or self._known[0] is not now:
            changes = self._changes(now)
            sizes = abs(changes)
            largest = (sizes == sizes.max(axis=0)) & (abs(changes.sum(axis=0)) > _TOGETHER)
            self._known = (now, changes * ((sizes > _ALONE) | largest))
        return np.asarray(self._known[1][i])

    def _changes(self, now: Exchange) -> Array:
        """Each effect is tried at the same state, and then the temperature is let find its new balance of heat."""
        changes = np.zeros((len(self._effects), *np.shape(now.evaporation_rate)))
        droplet = now.droplet
        colder = self._physics.exchange(
            now.gas, replace(droplet, surface_temperature=droplet.surface_temperature - _NUDGE)
        )
        per_watt = (now.evaporation_rate - colder.evaporation_rate) / (
            colder.heat_to_liquid - now.heat_to_liquid + TINY
        )
        # Near equilibrium a small change is a large share of the rate, but a long time from being seen.
        least = 2e-3 * now.film.conductance * sum(now.gas.vapours) + TINY
        for i, effect in enumerate(self._effects):
            if anywhere(worth := effect.may_matter(self._physics, now)) and (tried := self._tried(effect, now)):
                faster = (
                    tried.evaporation_rate
                    - now.evaporation_rate
                    + per_watt * (tried.heat_to_liquid - now.heat_to_liquid)
                )
                ratio = 1.0 + faster * np.copysign(1.0, now.evaporation_rate) / (np.abs(now.evaporation_rate) + least)
                change = (1.0 / np.maximum(ratio, 0.05) - 1.0) * effect.over_life
                changes[i] = np.where(worth & (change == change), np.maximum(change, -0.95), 0.0)
        return changes

    def _tried(self, effect: type[Effect], now: Exchange) -> Exchange | None:
        case = self._physics.case.with_model({effect.field: effect.value})
        try:
            return physics_of(case, 1e-3).exchange(now.gas, now.droplet)
        except (ValueError, ArithmeticError):  # a user's function need not answer for a run that was not asked for
            return None
