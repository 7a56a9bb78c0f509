"""Functions that take a float or an array alike.

NumPy's own do too, but cost up to fifty times more on a float, and one droplet is all floats.
"""

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Real: TypeAlias = float | Array  # an array has an element for each droplet, or for each time

R = TypeVar("R")

TINY = 1e-300
GAS_CONSTANT = 8.314462618  # J/(mol K)
ATMOSPHERE = 101325.0  # Pa
STANDARD_GRAVITY = 9.80665  # m/s²


absolute: Callable[[Real], Real] = abs  # type: ignore[assignment]  # the same, with a type that mypy can follow


def exp(x: Real) -> Real:
    return math.exp(x) if type(x) is float else np.exp(x)


def expm1(x: Real) -> Real:
    return math.expm1(x) if type(x) is float else np.expm1(x)


def exprel(x: Real) -> Real:
    """(e^x − 1)/x, which is 1 at x = 0."""
    x = x + TINY
    return (math.expm1(x) if type(x) is float else np.expm1(x)) / x


def tanh(x: Real) -> Real:
    return math.tanh(x) if type(x) is float else np.tanh(x)


def log(x: Real) -> Real:
    return math.log(x) if type(x) is float else np.log(x)


def log1p(x: Real) -> Real:
    return math.log1p(x) if type(x) is float else np.log1p(x)


def cbrt(x: Real) -> Real:
    return math.cbrt(x) if type(x) is float else np.cbrt(x)


def maximum(x: Real, y: Real) -> Real:
    return (y if y > x else x) if type(x) is type(y) is float else np.maximum(x, y)


def minimum(x: Real, y: Real) -> Real:
    return (y if y < x else x) if type(x) is type(y) is float else np.minimum(x, y)


def clip(x: Real, low: float, high: float) -> Real:
    if type(x) is float:
        return low if x < low else high if x > high else x
    return x if all_between(x, low, high) else np.clip(x, low, high)


def all_between(x: Real, low: float, high: float) -> bool:
    if type(x) is float:
        return low <= x <= high
    array = np.asarray(x)  # on a short array, finding the place of the least is four times quicker than min()
    return not array.size or (low <= array.item(array.argmin()) and array.item(array.argmax()) <= high)


def anywhere(condition: Any) -> bool:
    return condition if type(condition) is bool else bool(np.count_nonzero(condition))


def where(condition: Any, x: Real, y: Real) -> Real:
    return (x if condition else y) if type(condition) is bool else np.where(condition, x, y)


total: Callable[[Iterable[Real]], Real] = partial(reduce, operator.add)  # with no zero to add to an array


def dot(a: Sequence[Real] | Array, b: Sequence[Real] | Array) -> Real:
    return a[0] * b[0] if len(a) == 1 else total(map(operator.mul, a, b))


def magnitude(vector: Sequence[Real]) -> Real:
    return absolute(vector[0]) if len(vector) == 1 else dot(vector, vector) ** 0.5


def horner(coefficients: Sequence[float], x: Real) -> Real:
    """c0 + c1 x + c2 x² + ..."""
    if type(x) is float:
        number = 0.0
        for c in reversed(coefficients):
            number = number * x + c
        return number
    value = coefficients[-1] * x if len(coefficients) > 1 else 0.0 * x
    for c in coefficients[-2:0:-1]:
        value += c
        value *= x
    value += coefficients[0]
    return value


def fixed_point(function: Callable[[Real], Real], guess: Real, precision: float) -> Real:
    """The positive x = function(x), by secant steps; NaN where there is none.

    The error of the secant method goes as the product of its last two steps, and is some 30 times less. An element
    stops moving once it has converged, so that its value does not depend on its neighbours.
    """
    x = previous = function(guess)
    step = x - guess
    active: Any = True
    least, most, some = (min, max, bool) if type(x) is float else (np.minimum, np.maximum, np.count_nonzero)
    for _ in range(100):
        value = function(x)
        slope = least((value - previous) / (step + TINY), 0.25)
        before, step = step, most((value - x) / (1.0 - slope), -0.9 * x) * active
        x, previous = x + step, value
        active = absolute(step) * (absolute(before) + absolute(step)) > 30.0 * precision * x * x
        if not some(active):
            return x
    return where(active, math.nan, x)


def remembering(function: Callable[[Real], R]) -> Callable[[Real], R]:
    """The same function, which answers at once when it is asked the same again.

    Most columns of a Jacobian leave the temperature or the composition as it was, and so the costliest properties.
    """
    asked: Any = None
    answer: Any = None

    def remembered(x: Real) -> R:
        nonlocal asked, answer
        if type(x) is not type(asked) or not (x == asked if type(x) is float else _same(x, asked)):
            answer = function(x)
            asked = x if type(x) is float else np.array(x)  # a copy, since an integrator writes over its arrays
        return answer

    return remembered


def _same(a: Any, b: Any) -> bool:
    return a.shape == b.shape and a.size > 0 and a.item(0) == b.item(0) and bool((a == b).all())
