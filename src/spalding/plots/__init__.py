"""Figures. Each function draws on the axes that it is given, or on new ones, and returns the Figure."""

from spalding.plots.effects import effects
from spalding.plots.laws import laws
from spalding.plots.property_table import property_table
from spalding.plots.rates import rates
from spalding.plots.runs import history, profile
from spalding.plots.sprays import spray
from spalding.plots.studies import comparison, sensitivity
from spalding.plots.sweeps import contours, curves
from spalding.plots.validation import validation

__all__ = [
    "comparison",
    "contours",
    "curves",
    "effects",
    "history",
    "laws",
    "profile",
    "property_table",
    "rates",
    "sensitivity",
    "spray",
    "validation",
]
