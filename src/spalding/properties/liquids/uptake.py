"""Which of the gas's vapours a liquid dissolves. Its fractions never switch that on or off."""

from collections.abc import Iterable, Sequence

from spalding.basics.numerics import Real, exp
from spalding.properties.liquids import unifac
from spalding.properties.liquids.activity import ActivityChoice
from spalding.properties.liquids.families import WATER_LIKE, alike, family_of, groups_of
from spalding.properties.liquids.liquid import Liquid

_POLAR_TRACE = 0.003  # the share of other liquids over which a hydrocarbon comes to take up water


def is_hydrocarbon(liquid: Liquid, formula: Iterable[tuple[str, float]] | None) -> bool:
    """Its vapour's formula tells, where nothing else does."""
    if family_of(liquid) or groups_of(liquid):
        return family_of(liquid) == "hydrocarbon"
    return {element for element, _ in formula or ()} == {"C", "H"}


def water_repelled(polar_share: Real) -> Real:
    """The share of the gas's water that stays inert: all of it about a hydrocarbon, and soon none about a blend."""
    return exp(-polar_share / _POLAR_TRACE)


def can_follow(vapour: Liquid, components: Sequence[Liquid], choice: ActivityChoice) -> bool:
    """Whether the activity model can say how much of a vapour dissolves. A user's function would not know of it."""
    if callable(choice):
        return False
    known = [_known_pair(vapour, liquid, choice) for liquid in components]
    return any(known) and all(pair or not family_of(liquid) for pair, liquid in zip(known, components, strict=True))


def _known_pair(one: Liquid, other: Liquid, choice: ActivityChoice) -> bool:
    """Raoult's law is a guide only to liquids that mix in any proportion."""
    miscible = alike(one, other) or {family_of(one), family_of(other)} <= WATER_LIKE
    return miscible or (choice != "ideal" and not unifac.lacking([one, other]))
