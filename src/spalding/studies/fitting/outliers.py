"""Finding the points that lie far off a fit, judged by the scatter of the others."""

import numpy as np
from scipy.special import stdtrit

from spalding.basics.numerics import Array

_FALSE_ALARMS = 0.002  # the share of fits to sound data that name a point
_MOST = 20  # points that are looked at, and never over a quarter of them
_LESSER = 0.1  # of the worst point's miss. A smaller one may come from taking the fit to be linear


def outliers(residuals: Array, jacobian: Array, finest: float) -> list[int]:
    """By Rosner's method: the worst points are set aside in turn, so that one cannot hide another.

    Each is held against a linear fit to those that are left, whose scatter is taken to be `finest` at least.
    """
    kept, aside, count, worst = np.arange(len(residuals)), [], 0, 0.0
    jacobian = jacobian / np.maximum(np.linalg.norm(jacobian, axis=0), 1e-300)
    for _ in range(min(len(residuals) // 4, _MOST)):
        U, singular, _ = np.linalg.svd(jacobian[kept], full_matrices=False)
        U = U[:, singular > 1e-3]
        if (freedom := len(kept) - U.shape[1] - 1) < 2:
            break
        misses = residuals[kept] - U @ (U.T @ residuals[kept])
        scaled = abs(misses) / np.sqrt(np.maximum(1.0 - (U**2).sum(axis=1), 1e-6))
        miss = scaled[i := int(scaled.argmax())]
        scatter = np.sqrt(max((misses @ misses - miss**2) / freedom, finest**2))
        aside.append(int(kept[i]))
        worst = max(worst, miss)
        if miss > max(-stdtrit(freedom, _FALSE_ALARMS / (2 * len(kept))) * scatter, _LESSER * worst):
            count = len(aside)
        kept = np.delete(kept, i)
    return sorted(aside[:count])
