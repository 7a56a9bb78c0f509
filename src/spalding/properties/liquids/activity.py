"""Activity coefficients: which model a blend gets, and whether it would stay one liquid."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from typing import Any, Literal, TypeAlias

import numpy as np

from spalding.basics.errors import CaseError, brief
from spalding.basics.numerics import TINY, Array, Real
from spalding.graph import Outside
from spalding.properties.liquids import unifac
from spalding.properties.liquids.ammonia import AmmoniaWater, ammonia_and_water
from spalding.properties.liquids.combined import ActivityModel, Among, IdealWithinFamilies, Product
from spalding.properties.liquids.families import alike, groups_of
from spalding.properties.liquids.liquid import Liquid
from spalding.properties.liquids.phases import Phases

ActivityFunction: TypeAlias = Callable[[dict[str, float], float], Mapping[str, float]]  # as a user writes one
ActivityChoice: TypeAlias = Literal["ideal", "unifac"] | ActivityFunction | None

_FIELD = "droplet.liquid.activity"
_LEAST_GAIN = 1e-3  # of Gibbs energy, in RT for each mole of a second liquid, that counts as a split


def as_choice(given: Any) -> Any:
    """A checked choice, from what a user wrote."""
    if given is None or callable(given):
        return given
    if (word := str(given).strip().lower()) not in ("ideal", "unifac"):
        raise CaseError(f"got {brief(given)}, but needs 'ideal', 'unifac', or a function of the mole fractions and T")
    return word


def activity_model(components: Sequence[Liquid], choice: ActivityChoice) -> ActivityModel | None:
    """These liquids' activity coefficients, as a function of T and their mole fractions; None for Raoult's law."""
    if callable(choice):
        names = tuple(liquid.name for liquid in components)
        return _Called(Outside(_UsersModel(choice, names), results=len(names), differenced=True))
    if choice == "ideal" or len(components) == 1:
        return None
    return _unifac(tuple(components)) if choice == "unifac" else _default(tuple(components))


def phases(components: Sequence[Liquid], choice: ActivityChoice) -> Phases | None:
    """The same, for a liquid that may part into two."""
    model = activity_model(components, choice)
    return model and Phases(model, () if callable(choice) else _families(tuple(components)))


@lru_cache(maxsize=64)
def _unifac(components: tuple[Liquid, ...]) -> ActivityModel:
    if lack := unifac.lacking(components):
        cure = "Give the Liquid its groups, or" if lack.startswith("groups") else "Instead,"
        raise CaseError(f"UNIFAC has no {lack}. {cure} give activity as a function or 'ideal', or leave it out", _FIELD)
    return unifac.Unifac(components)


@lru_cache(maxsize=64)
def _default(components: tuple[Liquid, ...]) -> ActivityModel | None:
    """Each model serves the liquids that it knows."""
    served = ((_under_unifac(components), unifac.Unifac), (ammonia_and_water(components), AmmoniaWater))
    if not (parts := tuple(Among(own, model([components[i] for i in own])) for own, model in served if own)):
        return None
    across = parts[0].model if len(parts) == 1 and len(parts[0].members) == len(components) else Product(parts)
    return IdealWithinFamilies(across, families) if (families := _families(components)) else across


@lru_cache(maxsize=64)
def _families(components: tuple[Liquid, ...]) -> tuple[Among, ...]:
    """UNIFAC for each family by itself, where it has several of the liquids."""
    grouped = _under_unifac(components)
    kin = {tuple(j for j in grouped if alike(components[i], components[j])) for i in grouped}
    return tuple(Among(own, unifac.Unifac([components[i] for i in own])) for own in sorted(kin) if len(own) > 1)


def _under_unifac(components: Sequence[Liquid]) -> tuple[int, ...]:
    """The liquids that have groups, unless they are all alike or UNIFAC lacks their parameters."""
    grouped = {i: liquid for i, liquid in enumerate(components) if groups_of(liquid)}
    liquids = list(grouped.values())
    return () if _one_family(liquids) or unifac.lacking(liquids) else tuple(grouped)


def _one_family(components: Sequence[Liquid]) -> bool:
    return all(alike(components[0], liquid) for liquid in components[1:])


@lru_cache(maxsize=64)
def left_to_raoult(components: tuple[Liquid, ...]) -> list[tuple[int, int]]:
    """The pairs of unlike liquids that the default has no model for."""
    served = (_under_unifac(components), ammonia_and_water(components))
    pairs = combinations(range(len(components)), 2)
    unlike = ((i, j) for i, j in pairs if not alike(components[i], components[j]))
    return [(i, j) for i, j in unlike if not any(i in members and j in members for members in served)]


def unused_groups(components: Sequence[Liquid]) -> str | None:
    """A warning, if every liquid has groups and the default must still fall back on Raoult's law."""
    if all(map(groups_of, components)) and not _one_family(components) and (lack := unifac.lacking(components)):
        return f"UNIFAC has no {lack}, so Raoult's law is used: give the Blend activity coefficients"
    return None


@dataclass(frozen=True)
class _Called:
    outside: Outside

    def __call__(self, T: Real, x: Sequence[Real]) -> list[Real]:
        return list(self.outside(T, *x))


@dataclass(frozen=True)
class _UsersModel:
    """A user's function, which is asked about one state at a time, and whose every answer is checked."""

    function: ActivityFunction
    names: tuple[str, ...]

    def __call__(self, T: Real, *x: Real) -> list[Real]:
        rows = np.array(np.broadcast_arrays(T, *x), float)
        gammas = [self._at(*state) for state in rows.reshape(len(rows), -1).T.tolist()]
        return list(np.transpose(gammas).reshape(rows[1:].shape))

    def _at(self, T: Real, *x: Real) -> list[float]:
        fractions = {name: max(float(x_i), 0.0) for name, x_i in zip(self.names, x, strict=True)}
        try:
            answer = self.function(fractions, float(T))
        except Exception as error:
            raise CaseError(f"raised {error!r} when called with {fractions}, {T}", _FIELD) from error
        try:
            gammas = [float(answer[name]) for name in self.names]
        except (TypeError, LookupError, ValueError):
            gammas = [math.nan]
        if not all(0 < gamma < math.inf for gamma in gammas):
            demand = f"must give a dict with a positive, finite number for each of {list(self.names)}"
            raise CaseError(f"returned {brief(answer)} for {fractions}, but {demand}", _FIELD)
        return gammas


def splits(model: ActivityModel | None, T: Real, x: Sequence[Real]) -> bool | Array:
    """Whether the liquid would part into two, by the tangent-plane test.

    It would if a drop of any other composition w lowered the Gibbs energy: Σ w_i ln(w_i γ_i(w)/(x_i γ_i(x))) < 0.
    The best w is sought by successive substitution, from each pure component at once.
    """
    model = model.across if isinstance(model, IdealWithinFamilies) else model  # which obeys Gibbs and Duhem
    rows = np.array(np.broadcast_arrays(T, *x), float)
    parts: Any = np.zeros(rows.shape[1:], bool)
    if model is not None and parts.size:
        flat, n = rows.reshape(len(rows), -1), len(x)
        activities = np.maximum(flat[1:], 0.0) * model(flat[0], list(flat[1:])) + TINY
        pure = np.repeat(np.eye(n), parts.size, axis=1)
        gains = _gains(model, np.tile(flat[0], n), np.tile(activities, n), pure)
        parts = (gains > _LEAST_GAIN).reshape(n, *parts.shape).any(axis=0)
    return parts if parts.ndim else bool(parts)


def _gains(model: ActivityModel, T: Array, activities: Array, w: Array) -> Array:
    """The fall in Gibbs energy at the best composition near each column of w."""
    for step in range(25):
        amounts = activities / model(T, list(w))
        better = amounts / amounts.sum(axis=0)
        if abs(better - w).max() < 1e-4:
            break
        w = 0.4 * w + 0.6 * better if step else better  # whole steps overshoot where the liquids attract each other
    gain = np.sum(better * np.log(activities / (better * model(T, list(better)) + TINY)), axis=0)
    # The two agree at the best w. Short of it, either alone may mislead if γ does not obey Gibbs and Duhem.
    return np.minimum(gain, np.log(amounts.sum(axis=0)))
