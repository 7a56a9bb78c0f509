"""The Stefan-flow correction: how blowing from the surface slows heat and mass transfer.

The solvers work in L = ln(1 + B), which stays moderate where B itself nears −1 or grows without bound.
"""

import math
from typing import Any

import numpy as np

from spalding.basics.numerics import TINY, Real, exprel, log1p


def thickening(L: Real) -> Real:
    """F(B) = (1 + B)^0.7 ln(1 + B)/B: how much blowing thickens the film (Abramzon and Sirignano 1989)."""
    library: Any = math if type(L) is float else np
    L = L + TINY
    return library.exp(0.7 * L) * L / library.expm1(L)


def stefan_factor(B: Real) -> Real:
    """ln(1 + B)/B, which is 1 at B = 0."""
    return 1.0 / exprel(log1p(B))
