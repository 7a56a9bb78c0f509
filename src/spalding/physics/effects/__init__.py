"""The optional effects. Each is one module here, with one subclass of `Effect`, and one field of `Model`."""

import importlib
import pkgutil
from functools import cache

from spalding.case import Model
from spalding.case.prepared import PreparedCase
from spalding.physics.effects.effect import Effect
from spalding.physics.exchange import Physics

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")

# In the order of their fields. Where two change the same step, the later one acts on what the earlier one gives.
EFFECTS = sorted(Effect.__subclasses__(), key=lambda effect: list(Model.model_fields).index(effect.field))


@cache
def _combined(on: tuple[int, ...]) -> type[Physics]:
    return type("Physics", tuple(EFFECTS[i] for i in reversed(on)), {}) if on else Physics


def physics_of(case: PreparedCase, tolerance: float = 1e-6) -> Physics:
    """The plain model with every effect that the case asks for."""
    return _combined(tuple(i for i, effect in enumerate(EFFECTS) if effect.is_on(case.model)))(case, tolerance)
