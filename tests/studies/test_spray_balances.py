"""What must hold for any spray that changes its gas, with any option."""

import cantera as ct
import numpy as np
import pytest
from helpers import changed, droplet, enthalpy, says, species
from pytest import approx

import spalding as sp

SIZES = sp.RosinRammler(diameter="50 um", spread=3)
OPTIONS = [
    {"interior": "effective", "interior_nodes": 5},
    {"mixing": "diffusion", "interior_nodes": 5},
    {"real_gas": True},
    {"film": "resolved"},
    {"unsteady_gas": True},
    {"deformation": True},
    {"non_equilibrium": "langmuir-knudsen"},
    {"non_equilibrium": "fuchs-sutugin"},
    {"curvature": True},
    {"natural_convection": True},
    {"unity_lewis": True},
    {"radiation": {"emissivity": 0.9}},
    {"radiation": {"emissivity": "auto", "wall_temperature": 1200}},
    {"fibre": {"diameter": 1e-5, "conductivity": 10}},
]


def drawn(seed):
    """Each seed has its own option, and some have a second."""
    rng = np.random.default_rng(seed)
    model = (OPTIONS[rng.integers(len(OPTIONS))] if seed % 2 else {}) | OPTIONS[seed % len(OPTIONS)]
    liquids = [{"water": 1}, {"n-heptane": 1}, {"n-heptane": (y := rng.uniform(0.1, 0.99)), "n-decane": 1 - y}]
    liquid = liquids[2 if "mixing" in model else rng.integers(2 if "real_gas" in model else 3)]
    case = droplet(liquid if len(liquid) > 1 else next(iter(liquid)), 5e-5, 300, rng.uniform(600, 900), model)
    return changed(case, droplet__velocity=rng.uniform(0, 10)), liquid, rng.uniform(0.02, 0.08)


def gas_enthalpy(name, T):
    names = {"air": ("O2", "N2"), "water": ("H2O",)}.get(name, (name,))
    gas = ct.Solution(thermo="ideal-gas", species=species(*names))
    gas.TPX = T, 1e5, [0.21, 0.79] if name == "air" else [1]
    return gas.enthalpy_mass


@pytest.mark.parametrize("seed", range(len(OPTIONS)))
def test_a_spray_conserves_its_mass_and_its_energy(seed):
    case, liquid, loading = drawn(seed)
    spray = sp.spray(case, SIZES, loading=loading, classes=6)
    gained = loading * spray.evaporated_fraction
    assert spray.vapour_mass_fraction == approx(gained / (1 + gained), abs=1e-9)

    # The liquid's and the vapour's data need not agree, so what a kilogram takes depends on where it evaporates.
    T, T_evaporation = spray.gas_temperature[-1], np.linspace(300, 400, 11)
    taken = np.zeros(2)
    for name, y in liquid.items():
        to_vapour = enthalpy(pure := sp.get_liquid(name), T_evaporation) + pure.latent_heat(T_evaporation)
        heats = to_vapour - enthalpy(pure, 300) + [gas_enthalpy(name, T) - gas_enthalpy(name, t) for t in T_evaporation]
        taken += loading * y * np.array([heats.min(), heats.max()])
    given = gas_enthalpy("air", case.gas.temperature) - gas_enthalpy("air", T) + spray.heat_from_walls[-1]
    assert 0.998 * taken[0] < given < 1.002 * taken[1]


@pytest.mark.parametrize("seed", range(0, len(OPTIONS), 2))
def test_a_thin_spray_is_its_independent_droplets(seed):
    thin, alone = (sp.spray(drawn(seed)[0], SIZES, loading=loading, classes=6) for loading in (1e-7, None))
    assert np.interp(alone.time, thin.time, thin.evaporated_fraction) == approx(alone.evaporated_fraction, abs=1e-3)
    assert thin.time[-1] == approx(alone.time[-1], rel=5e-3)


@pytest.mark.parametrize(
    "model", [{"radiation": {"emissivity": 0.9}}, {"fibre": {"diameter": 1e-4, "conductivity": 9}}]
)
def test_the_gas_pays_for_heat_that_passes_the_film(model):
    spray = sp.spray(droplet("water", 5e-4, 293.15, 800, model), loading=0.15)
    assert (spray.gas_temperature[-1], spray.heat_from_walls[-1]) == (approx(419.9, abs=0.2), 0)


@pytest.mark.parametrize(
    ("liquid", "solute"), [({"hexane": 0.997, "hexadecane": 0.003}, None), ("hexane", {"inert": 3e-3})]
)
def test_a_heavy_trace_outlasts_its_class(liquid, solute):
    case = droplet(liquid, 5e-5, 293.15, 293.15, solute=solute)
    thin, alone = (sp.spray(case, SIZES, loading=loading, classes=10, t_end=1) for loading in (1e-3, None))
    assert 1 - thin.evaporated_fraction[-1] == approx(1 - alone.evaporated_fraction[-1], rel=0.02)
    assert 1 - thin.evaporated_fraction[-1] > 0.0028


def test_a_class_that_holds_most_of_the_mass_is_followed_to_its_end():
    case = droplet("water", 3e-5, 293.15, 400)
    bins = {"diameter": np.append(np.linspace(6e-5, 7e-5, 50), 3e-5), "mass": [*[1e-7] * 50, 1]}
    among_many, alone = sp.spray(case, bins, loading=0.03), sp.spray(case, loading=0.03)
    assert among_many.time_to(0.99) == approx(alone.time_to(0.99), rel=2e-3)


@pytest.mark.parametrize(("liquid", "T", "fogs"), [("water", 360, 1), ("decane", 420, 1), ("water", 275, 0)])
def test_a_hot_spray_in_cold_gas_warns_of_fog(liquid, T, fogs):
    assert says(sp.spray(droplet(liquid, 3e-5, T, 275), loading=0.5), "fog") == fogs


def test_a_spray_goes_on_past_classes_that_are_critical_as_they_vanish():
    case = droplet("diesel", 2e-5, 363, 900, pressure=30e5, composition="N2")
    thin, alone = (sp.spray(case, SIZES, loading=loading, classes=3) for loading in (1e-7, None))
    assert thin.stop_reason == alone.stop_reason == "evaporated"
    assert thin.time[-1] == approx(alone.time[-1], rel=5e-3)


@pytest.mark.parametrize("duct", [False, True])
@pytest.mark.parametrize(
    ("salt", "T", "loading", "sizes", "ending"),
    [
        (0.2, 450, 0.02, None, ("dried", 0.8, 407.94, 0.0081)),
        (0.2, 450, 0.08, None, ("equilibrium", 0.6547, 319.75, 0.753)),  # as wet crystals
        (0.02, 400, 0.045, {"d [um]": [10, 100], "mass": [1, 4]}, ("equilibrium", 0.8177, 309.54, 0.9276)),
    ],
)
def test_a_brine_spray_ends_where_its_balances_say(salt, T, loading, sizes, ending, duct):
    """In the last, the small droplets dry, and then dissolve in the vapour of the large."""
    case = droplet("water", 3e-5, 293.15, T, solute={"NaCl": salt}, velocity=2 * duct)
    spray, (reason, evaporated, T_end, humidity) = sp.spray(case, sizes, loading=loading, duct=duct), ending
    assert (spray.stop_reason, spray.gas_temperature[-1]) == (reason, approx(T_end, abs=0.2))
    assert (spray.evaporated_fraction[-1], spray.relative_humidity[-1]) == approx((evaporated, humidity), abs=1e-3)
    assert not says(spray, "dry_particle")


def test_dry_salt_draws_humid_air_down_to_its_deliquescence():
    case = droplet("water", 5e-6, 293.15, 293.15, solute={"NaCl": 1}, relative_humidity=0.9)
    spray = sp.spray(case, loading=0.01)
    assert (spray.stop_reason, spray.relative_humidity[-1]) == ("equilibrium", approx(0.753, abs=1e-3))


def test_droplets_that_dry_at_their_surface_end_as_they_would_alone():
    case = droplet("water", 3e-5, 293.15, 450, {"mixing": "diffusion", "interior_nodes": 8}, {"NaCl": 0.05})
    thin, alone = (sp.spray(case, loading=loading) for loading in (1e-7, None))
    assert thin.stop_reason == alone.stop_reason == "dried"
    assert thin.evaporated_fraction[-1] == approx(alone.evaporated_fraction[-1], abs=5e-3)


def test_a_parcel_that_falls_with_its_spray_still_settles():
    case = droplet("water", 3e-5, 293.15, 400)
    falling, still = (sp.spray(changed(case, gravity=g), loading=0.5) for g in (9.81, None))
    assert (falling.stop_reason, falling.gas_temperature[-1]) == (
        "equilibrium",
        approx(still.gas_temperature[-1], abs=0.02),
    )
