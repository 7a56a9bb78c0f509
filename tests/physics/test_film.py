"""The resolved film and the unsteady gas."""

import pytest
from helpers import droplet, time_to_area
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import spalding as sp
from spalding.case.prepared import PreparedCase

STILL = {"composition": "N2", "pressure": 1e5}
# Steady K in mm²/s at 600 and 1000 K, from an independent integration of the film.
EXACT = {
    "heptane": (0.1907, 0.3743),
    "decane": (0.1785, 0.3820),
    "ethanol": (0.0906, 0.2178),
    "water": (0.0305, 0.0869),
}


def exact_constant(case):
    """With ξ = ṁ/(4πr): ρD dY/dξ = 1 − Y and −k dT/dξ = h_V(T) − h_V(T_s) + h_vap, from the surface to Y = 0."""
    liquid, film, T_gas = case.droplet.liquid, PreparedCase(case).film_properties, case.gas.temperature

    def across(T_s):
        def slopes(Y, state):
            gas = film(float(state[1]), [float(Y)])
            xi = gas.rho_D / (1 - Y)
            T = -state[2] / gas.conductivity * xi
            return [xi, T, gas.vapour_heat_capacities[0] * T]

        X = liquid.vapour_pressure(T_s) / 1e5
        Y_s = X * liquid.molar_mass / (X * liquid.molar_mass + (1 - X) * 0.028014)
        return solve_ivp(slopes, (Y_s, 0), [0, T_s, liquid.latent_heat(T_s)], rtol=1e-6, atol=1e-12).y[:, -1]

    near = sp.simulate(case).final_temperature
    T_s = brentq(lambda T: across(T)[1] - T_gas, near - 3, near + 3, xtol=1e-4)
    return -8 * across(T_s)[0] / liquid.density(T_s)


@pytest.mark.parametrize("liquid", EXACT)
@pytest.mark.parametrize("column", [0, 1])
def test_the_resolved_film_is_the_exact_one(liquid, column):
    case = droplet(liquid, 1e-4, 300, (600, 1000)[column], {"film": "resolved"}, **STILL)
    K = sp.simulate(case).evaporation_constant
    assert approx(EXACT[liquid][column], rel=0.01) == K / 1e-6
    assert K / exact_constant(case) == approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("liquid", "T", "T_gas", "time"),
    [("decane", 328, 773, 3.88), ("heptane", 298, 471, 8.27), ("heptane", 300, 748, 3.58)],
)
def test_the_unsteady_gas_gives_a_resolved_solutions_time(liquid, T, T_gas, time):
    result = sp.simulate(droplet(liquid, 1e-3, T, T_gas, {"film": "resolved", "unsteady_gas": True}, **STILL))
    assert time_to_area(result, 0.15) == approx(time, rel=0.02)
