"""Drag, heat and mass transfer correlations. They take floats or arrays, and need no Cantera.

Examples
--------
>>> sp.correlations.nusselt(np.array([0, 100]), 1.0).round(1).tolist()
[2.0, 8.0]
"""

from spalding.correlations import analogy, drag, transfer  # noqa: F401  (importing the laws registers them)
from spalding.correlations.registry import Flow, Law, laws, register_drag, register_transfer
from spalding.correlations.sphere import (
    drag_coefficient,
    nusselt,
    sherwood,
    stefan_correction,
    terminal_velocity,
    whitaker,
)

__all__ = [
    "Flow",
    "Law",
    "analogy",
    "drag_coefficient",
    "laws",
    "nusselt",
    "register_drag",
    "register_transfer",
    "sherwood",
    "stefan_correction",
    "terminal_velocity",
    "whitaker",
]
