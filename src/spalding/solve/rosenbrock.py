"""One step of RODAS4 (Hairer and Wanner, Solving ODEs II) for many small systems at once.

The method is of fourth order, L-stable and stiffly accurate. A state is an array (variables, systems).
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from spalding.basics.numerics import Array

GAMMA = 0.25
_A = (
    (1.544,),
    (0.9466785280815826, 0.2557011698983284),
    (3.314825187068521, 2.896124015972201, 0.9986419139977817),
    (1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950),
    (1.221224509226641, 6.019134481288629, 12.53708332932087, -0.6878860361058950, 1.0),
)
_C = (
    (-5.6688,),
    (-2.430093356833875, -0.2063599157091915),
    (-0.1073529058151375, -9.594562251023355, -20.47028614809616),
    (7.496443313967647, -10.24680431464352, -33.99990352819905, 11.70890893206160),
    (8.083246795921522, -7.981132988064893, -31.52159432874371, 16.31930543123136, -6.058818238834054),
)
_DENSE = (
    (10.12623508344586, -7.487995877610167, -34.80091861555747, -7.992771707568723, 1.025137723295662),
    (-0.6762803392801253, 6.087714651680015, 16.43084320892478, 24.76722511418386, -6.594389125716872),
)


def _padded(rows: Sequence[Sequence[float]]) -> Array:
    return np.array([[*row, *[0.0] * (5 - len(row))] for row in rows])


_WEIGHTS = np.stack([_padded(_A), _padded(_C)], axis=1)


def step(
    rates: Callable[[Array], Array], solve: Callable[[Array], Array], y: Array, f: Array, h: Array
) -> tuple[Array, Array]:
    """A step of length h from y, where the rates are f. `solve` finds k from (1/(GAMMA h) − J) k = r.

    Returns the step as a cubic for `between` (its start, its end and two more terms), and its error.
    """
    stages, cubic, per_step = np.empty((5, y.size)), np.empty((4, *y.shape)), 1.0 / h
    latest = solve(f.copy())
    for i, weights in enumerate(_WEIGHTS):
        stages[i] = latest.ravel()
        at, carried = (weights[:, : i + 1] @ stages[: i + 1]).reshape(2, *y.shape)
        at += y
        carried *= per_step
        carried += rates(at)
        latest = solve(carried)
    cubic[0], cubic[1], cubic[2:] = y, at + latest, (np.array(_DENSE) @ stages).reshape(2, *y.shape)
    return cubic, latest


def between(cubic: Array, s: Array) -> Array:
    """The state at the fraction s of a step."""
    start, end, second, third = cubic
    return start + s * (end - start + (1.0 - s) * (second + s * third))


def crossing(cubic: Array, rising: Callable[[Array], Any], last: Array, halvings: int = 7) -> Array:
    """The fraction of a step, up to `last`, at which a function of the state rises through zero."""
    low, high = np.zeros_like(last), last
    below, above = rising(cubic[0]), rising(between(cubic, last))
    for _ in range(halvings):
        middle = 0.5 * (low + high)
        value = rising(between(cubic, middle))
        passed = value >= 0
        low, below = np.where(passed, low, middle), np.where(passed, below, value)
        high, above = np.where(passed, middle, high), np.where(passed, value, above)
    return low + (high - low) * np.clip(below / (below - above - 1e-300), 0.0, 1.0)
