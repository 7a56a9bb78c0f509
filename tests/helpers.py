"""Cases and oracles that several test files share."""

import subprocess
import sys
from pathlib import Path

import cantera as ct
import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

import spalding as sp
from spalding.properties import shipped

ROOT = Path(__file__).parent.parent
DATA = ROOT.parent / "shared" / "data"
needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the digitised measurements are not part of this repository")

DECANE = sp.load_case(ROOT / "cases" / "n-decane.yaml")
WATER = sp.Case(droplet=sp.Droplet(liquid="water", diameter=1e-4, temperature=293), gas=sp.Gas(temperature=293))
DRAG = list(sp.correlations.laws("drag"))
TRANSFER = list(sp.correlations.laws("transfer"))


def changed(case=DECANE, **fields):
    """A case with changes written as gas__temperature=600."""
    return case.replace({name.replace("__", "."): value for name, value in fields.items()})


def run(case=DECANE, **fields):
    return sp.simulate(changed(case, **fields))


def inert_liquid(**fields):
    """A liquid with constant properties that does not evaporate."""
    constants = {"density": 800, "heat_capacity": 2000, "latent_heat": 3e5, "vapour_pressure": 0, "conductivity": 0.1}
    return sp.Liquid(vapour="n-decane", **constants | fields)


def species(*names):
    entries = shipped.data("species")
    keys = ("composition", "thermo", "transport")
    return [ct.Species.from_dict({"name": name, **{key: entries[name][key] for key in keys}}) for name in names]


def cantera_gas(vapour, T, p, Y):
    """A vapour in air, straight from Cantera."""
    gas = ct.Solution(thermo="ideal-gas", species=species(vapour, "O2", "N2"), transport_model="mixture-averaged")
    air = np.array([0.21, 0.79]) * gas.molecular_weights[1:]
    gas.TPY = T, p, [Y, *((1 - Y) * air / air.sum())]
    return gas


def integral(result, values):
    """Simpson's rule would overshoot at the end, where the steps are uneven and the rates fall as a square root."""
    return PchipInterpolator(result.time, values).integrate(0, result.time[-1])


def enthalpy(liquid, T):
    """Of a liquid, above that at 250 K."""
    grid = np.linspace(250, liquid.critical_temperature, 20_001)
    c = liquid.heat_capacity(grid)
    return np.interp(T, grid, np.append(0, np.cumsum((c[1:] + c[:-1]) / 2 * np.diff(grid))))


def spalding(*arguments, cwd=None):
    command = [sys.executable, "-m", "spalding", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=cwd, timeout=120)
    assert "Traceback" not in done.stderr
    return done


def droplet(liquid, diameter, T, T_gas, model=None, solute=None, **gas):
    """A case in a line."""
    parts = {"liquid": liquid, "diameter": diameter, "temperature": T, "solute": solute}
    return sp.Case(droplet=parts, gas={"temperature": T_gas, **gas}, model=model)


def time_to_area(result, area):
    return np.interp(-area, -((result.diameter / result.diameter[0]) ** 2), result.time)


def says(result, words):
    """How many of a result's warnings hold some words."""
    return sum(words in warning for warning in result.warnings)
