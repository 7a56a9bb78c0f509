"""What a liquid is. Its groups say so, or else its vapour; its `family` label counts only where they do not."""

from collections.abc import Mapping

from spalding.properties import shipped
from spalding.properties.liquids.groups import subgroups
from spalding.properties.liquids.liquid import Liquid, get_liquid

WATER_LIKE = frozenset({"water", "alcohol", "ketone", "ammonia"})  # families that mix with water and with one another

# By the numbers of UNIFAC's main groups: those of a hydrocarbon, and the family that the others make of one.
_SKELETON = frozenset({1, 2, 3, 4, 34, 42})
_FAMILIES = {(): "hydrocarbon", (5,): "alcohol", (6,): "alcohol", (31,): "alcohol", (7,): "water", (9,): "ketone"}


def _shipped_twin(liquid: Liquid) -> Liquid:
    """The shipped liquid that has the same vapour, or else the liquid itself."""
    name = shipped.find("liquids", str(liquid.vapour))
    return get_liquid(name) if name else liquid


def groups_of(liquid: Liquid) -> Mapping[str, float]:
    """It has none if nothing is known of its molecule."""
    return liquid.groups or _shipped_twin(liquid).groups or {}


def family_of(liquid: Liquid) -> str | None:
    if not (groups := groups_of(liquid)):
        return _shipped_twin(liquid).family
    functional = tuple(sorted({subgroups()[name]["main"] for name in groups} - _SKELETON))
    return _FAMILIES.get(functional, None if liquid.family == "hydrocarbon" else liquid.family)


def alike(one: Liquid, other: Liquid) -> bool:
    """A liquid of no known family is not taken to be like any other."""
    return family_of(one) is not None and family_of(one) == family_of(other)
