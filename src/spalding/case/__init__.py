"""What is to be simulated: a droplet, the gas around it, and the model."""

from spalding.case.case import MEASURES, Case, require_case
from spalding.case.droplet import Droplet
from spalding.case.engine import Engine
from spalding.case.gas import Gas
from spalding.case.model import Fibre, Model, Radiation

__all__ = ["MEASURES", "Case", "Droplet", "Engine", "Fibre", "Gas", "Model", "Radiation", "require_case"]
