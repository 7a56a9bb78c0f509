"""A case in words, from its plain data, which is all that a loaded result has."""

from collections.abc import Mapping
from typing import Any


def _name(part: Any) -> str:
    """Of a liquid, a blend or a solute."""
    if not isinstance(part, Mapping):
        return str(part)
    return str(part.get("name") or " + ".join(_name(liquid) for liquid, _ in part["fractions"]))


def liquid_name(droplet: Mapping[str, Any]) -> str:
    solutes = " and ".join(f"{100 * w:.3g} % {_name(solute)}" for solute, w in droplet.get("solute") or ())
    return _name(droplet["liquid"]) + (f" with {solutes}" if solutes else "")
