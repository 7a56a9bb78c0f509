"""Blends of liquids, and what a user may write for a droplet's liquid."""

from collections.abc import Callable, Hashable, Mapping
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, PlainValidator

from spalding.basics import units
from spalding.basics.errors import CaseError, brief, unknown, within
from spalding.basics.numerics import Real
from spalding.basics.spec import Spec, build
from spalding.properties import shipped
from spalding.properties.liquids import coolprop
from spalding.properties.liquids.liquid import Liquid, get_liquid

_FRACTION = units.Measure(units.NUMBER, 0.0, 1.0 + 1e-9)
_POURED_AT = 293.15  # K: the temperature to which volume fractions refer


def _fractions(given: Any) -> tuple[tuple[Liquid, float], ...]:
    pairs = list(given.items()) if isinstance(given, Mapping) else given
    if not isinstance(pairs, list | tuple) or any(not isinstance(p, list | tuple) or len(p) != 2 for p in pairs):
        raise CaseError(f"got {brief(given)}, but needs {{liquid: fraction}} or a list of [liquid, fraction]")
    checked: dict[Liquid, float] = {}
    for i, (liquid, fraction) in enumerate(pairs):
        with within(liquid if isinstance(liquid, str) else i):
            pure = get_liquid(liquid) if isinstance(liquid, str) else build(Liquid, liquid)
            if any(other.name == pure.name and other != pure for other in checked):
                raise CaseError(f"two different liquids are called {pure.name!r}. Give each its own name")
            checked[pure] = checked.get(pure, 0.0) + _FRACTION(fraction)
    if abs((whole := sum(checked.values())) - 1.0) > 2e-3:
        raise CaseError(f"the fractions add up to {whole:g}, but must add up to 1")
    return tuple(checked.items())


class Blend(Spec):
    """Liquids with their fractions by mass, by mole, or by volume at 20 °C."""

    fractions: Annotated[tuple[tuple[Liquid, float], ...], PlainValidator(_fractions)]
    basis: Annotated[Literal["mass", "mole", "volume"], BeforeValidator(lambda s: str(s).strip().lower())] = "mass"
    activity: Callable[[dict[str, float], float], Mapping[str, float]] | None = None
    """activity(mole fractions by name, T) gives activity coefficients by name. Without it, Raoult's law."""
    name: str = ""
    source: str = ""

    def __init__(self, fractions: Any = None, **fields: Any) -> None:
        super().__init__(fractions=fractions, **fields)

    @property
    def mass_fractions(self) -> dict[str, float]:
        """Each liquid's share of the mass, by name."""
        masses = {}
        for liquid, fraction in self.fractions:
            weight: Real = liquid.molar_mass if self.basis == "mole" else 1.0
            weight = liquid.density.curve(_POURED_AT) if self.basis == "volume" else weight
            masses[liquid.name] = fraction * float(weight)
        return {name: mass / sum(masses.values()) for name, mass in masses.items()}

    @property
    def _kind(self) -> Hashable:
        """What blends have in common when they differ in nothing that matters but their fractions."""
        return tuple(liquid for liquid, _ in self.fractions), id(self.activity)

    def __str__(self) -> str:
        return self.name or " + ".join(f"{y:.3g} {name}" for name, y in self.mass_fractions.items())


def surrogates() -> dict[str, Blend]:
    """The named fuel surrogates."""
    return {
        name: Blend(entry["fractions"], basis=entry["basis"], name=name, source=entry["source"])
        for name, entry in shipped.data("surrogates").items()
    }


def as_liquid(given: Any) -> Liquid | Blend:
    """A liquid or a blend from a name, from mass fractions, or from the fields of either."""
    if isinstance(given, Liquid | Blend):
        return given
    if isinstance(given, str):
        if name := shipped.find("surrogates", given):
            return surrogates()[name]
        if shipped.find("liquids", given):
            return get_liquid(given)
        reason = unknown("liquid", given, [*shipped.data("liquids"), *shipped.data("surrogates")], misspelt_only=True)
        raise CaseError(f"{reason}; or define a Liquid" + f" with coolprop={given!r}" * coolprop.has_fluid(given))
    if not isinstance(given, Mapping):
        raise CaseError(f"got {brief(given)}, but needs a name, a Liquid, a Blend or {{liquid: mass fraction}}")
    if "fractions" in given or "basis" in given:
        return build(Blend, given)
    if given.keys() & {"base", "coolprop", *Liquid.model_fields}:
        return build(Liquid, given)
    try:
        return Blend(given)
    except CaseError as error:  # the user wrote no "fractions"
        raise CaseError(error.reason, error.field[1:]) from None
