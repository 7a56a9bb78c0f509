"""Figures. Each function draws on the axes that it is given, or on new ones, and returns the Figure.

Examples
--------
>>> sp.plots.history(sp.simulate(case)).savefig("droplet.png")
"""

from spalding.plots.effects import effects
from spalding.plots.fit import fit
from spalding.plots.laws import laws
from spalding.plots.property_table import property_table
from spalding.plots.rates import rates
from spalding.plots.runs import history, profile
from spalding.plots.sprays import spray
from spalding.plots.studies import comparison, sensitivity
from spalding.plots.sweeps import contours, curves
from spalding.plots.uncertainty import uncertainty
from spalding.plots.validation import validation

__all__ = [
    "comparison",
    "contours",
    "curves",
    "effects",
    "fit",
    "history",
    "laws",
    "profile",
    "property_table",
    "rates",
    "sensitivity",
    "spray",
    "uncertainty",
    "validation",
]
