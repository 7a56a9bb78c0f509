"""The activities of a liquid that has parted into two phases, estimated from those that it would have as one."""

from collections.abc import Sequence
from dataclasses import dataclass

from spalding.basics.numerics import Real, dot, maximum, total
from spalding.properties.liquids.combined import ActivityModel, Among

_STEPS = 4  # of Newton's, which start short of the root and never pass it


@dataclass(frozen=True)
class Phases:
    """What a solution cannot hold makes a phase of its own: a liquid by itself, or one of the `families` together.

    That leaves the rest more concentrated. A liquid that stays as one keeps the activity coefficients of its `model`.
    """

    model: ActivityModel
    families: tuple[Among, ...]

    def __call__(self, T: Real, x: Sequence[Real]) -> list[Real]:
        """Each activity over its mole fraction in the whole liquid."""
        gammas, own_phases = self.model(T, x), [family(T, x) for family in self.families]
        lowered = _saturated(gammas, x, own_phases)
        parted = dot(x, [1.0 - low / gamma for low, gamma in zip(lowered, gammas, strict=True)])
        return _saturated([gamma / maximum(1.0 - parted, 1e-3) for gamma in gammas], x, own_phases)


def _saturated(gammas: list[Real], x: Sequence[Real], own_phases: list[dict[int, Real]]) -> list[Real]:
    """The coefficients, lowered until no activity is above 1 and no family is more than saturated."""
    gammas = list(gammas)
    for own in own_phases:
        K = [gammas[i] / maximum(gamma, 1.0) for i, gamma in own.items()]
        for i, share in zip(own, _dissolved([maximum(x[i], 0.0) for i in own], K), strict=True):
            gammas[i] = gammas[i] * share
    # A spent component may stray just below zero, which a large γ must not turn into a large negative pressure.
    return [gamma / maximum(gamma * maximum(x_i, -1e3 * x_i), 1.0) for gamma, x_i in zip(gammas, x, strict=True)]


def _dissolved(x: list[Real], K: list[Real]) -> list[Real]:
    """The share of each liquid that stays in solution, beside the β moles of a phase in which Σ x K/(1 + β K) = 1."""
    beta: Real = 0.0
    for _ in range(_STEPS):
        ratios = [k / (1.0 + beta * k) for k in K]
        whole = dot(x, ratios)
        slope = total(x_i * ratio * ratio for x_i, ratio in zip(x, ratios, strict=True))
        beta = beta + maximum(whole - 1.0, 0.0) * whole / (slope + 1e-30)
    return [1.0 / (1.0 + beta * k) for k in K]
