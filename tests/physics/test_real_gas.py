import numpy as np
import pytest
from helpers import changed, droplet, integral, says
from pytest import approx

import spalding as sp
from spalding.case.prepared import PreparedCase
from spalding.physics.assembly import physics_of
from spalding.properties.dense import surface_table
from spalding.properties.dense.fluids import pair_of
from spalding.properties.dense.transport import DenseTransport


def dense(liquid, diameter, T, T_gas, bar, **gas):
    return droplet(liquid, diameter, T, T_gas, {"real_gas": True}, pressure=bar * 1e5, **{"composition": "N2"} | gas)


SPRAY_A = dense("dodecane", 2e-5, 363, 900, 60)


@pytest.mark.parametrize(
    ("liquid", "T", "bar", "X", "enthalpy"),
    [
        ("heptane", 340, 1, 0.36844, 337.21e3),
        ("heptane", 450, 20, 0.39209, 229.69e3),
        ("heptane", 480, 50, 0.33430, 173.61e3),
        ("heptane", 500, 100, 0.32240, 115.79e3),
        ("dodecane", 363, 60, 0.00049136, 282.27e3),
        ("dodecane", 600, 60, 0.22783, 136.05e3),
        ("dodecane", 640, 60, 0.46817, 70.47e3),
    ],
)
def test_surface_states_are_an_independent_scripts(liquid, T, bar, X, enthalpy):
    physics = physics_of(PreparedCase(dense(liquid, 1e-4, T, 900, bar)))
    enhancement, phase_change, *_ = physics.liquid.table.at(T)
    (p_sat,), (h_vap,) = physics.liquid.partial_pressures(T, [1.0]), physics.liquid.latent_heats(T)
    assert (p_sat / bar / 1e5 * np.exp(enhancement), h_vap * phase_change) == approx((X, enthalpy), rel=1e-3)


@pytest.mark.parametrize(
    ("case", "lifetime", "T"),
    [
        (dense("heptane", 1e-4, 300, 600, 1), 61.46, 335.8),
        (dense("heptane", 1e-4, 300, 600, 20), 76.27, 433.5),
        (dense("heptane", 1e-4, 300, 600, 50), 81.92, 470.7),
        (dense("heptane", 1e-4, 300, 600, 100), 82.51, 498.1),
        (SPRAY_A, 1.829, 634.2),
        (changed(SPRAY_A, gas__velocity=10), 0.9709, 634.2),
    ],
)
def test_droplets_are_an_independent_scripts(case, lifetime, T):
    result = sp.simulate(case)
    assert (result.lifetime * 1e3, result.final_temperature) == (approx(lifetime, rel=0.02), approx(T, abs=2))


def test_the_stop_at_the_critical_mixing_point():
    result = sp.simulate(dense("dodecane", 2e-5, 363, 1200, 100))
    assert (result.stop_reason, result.final_temperature) == ("critical", approx(644.2, abs=0.02))
    assert (result.end_time, result.final_mass_fraction) == approx((0.670e-3, 0.65), rel=0.02)
    ideal = sp.simulate(changed(SPRAY_A, model__real_gas=False))
    assert (ideal.stop_reason, says(ideal, "real_gas=True")) == ("critical", 1)


@pytest.mark.parametrize(("liquid", "T_gas"), [("hexane", 400), ("decane", 800), ("hexadecane", 1500)])
def test_at_one_bar_the_gas_is_ideal(liquid, T_gas):
    case = dense(liquid, 1e-4, 300, T_gas, 1, composition="air")
    assert sp.simulate(case).lifetime == approx(sp.simulate(changed(case, model__real_gas=False)).lifetime, rel=5e-3)


def test_mass_and_the_liquids_heat_balance():
    r = sp.simulate(SPRAY_A, rtol=1e-8)
    assert integral(r, r.evaporation_rate) / r.mass[0] == approx(1, rel=1e-4)
    c = physics_of(PreparedCase(SPRAY_A)).liquid.heat_capacity(r.temperature, [1.0])
    stored = np.sum(np.diff(r.temperature) * ((r.mass * c)[1:] + (r.mass * c)[:-1]) / 2)
    assert integral(r, r.heat_from_gas - r.heat_of_evaporation) / stored == approx(1, rel=2e-3)


@pytest.mark.parametrize("bar", [60, 100])
def test_the_compressed_liquid_is_coolprops(bar):
    properties = pytest.importorskip("CoolProp.CoolProp").PropsSI
    liquid, T = physics_of(PreparedCase(changed(SPRAY_A, gas__pressure=bar * 1e5))).liquid, np.linspace(300, 640, 12)
    assert liquid.density(T, [1.0]) == approx(properties("D", "T", T, "P", bar * 1e5, "n-Dodecane"), rel=0.045)
    assert liquid.heat_capacity(T, [1.0]) == approx(properties("C", "T", T, "P", bar * 1e5, "n-Dodecane"), rel=0.025)


def test_dense_nitrogen_is_coolprops():
    properties = pytest.importorskip("CoolProp.CoolProp").PropsSI
    case = PreparedCase(dense("heptane", 1e-4, 300, 400, 150))
    pair = pair_of(case.mixture, None)
    phase, dilute = pair.phase(400.0, 150e5, 0.0), [properties(name, "T", 400, "P", 1e3, "N2") for name in "VLC"]
    mu, k = DenseTransport(pair)(400.0, 150e5 / (phase.Z * 8.314462 * 400), 0.0, *dilute[:2])
    ours = (phase.Z, mu, k, dilute[2] + phase.residual_heat_capacity / 0.028014)
    assert ours == approx([properties(name, "T", 400, "P", 150e5, "N2") for name in "ZVLC"], rel=0.035)


def test_a_pair_with_no_checked_k_ij_warns_until_it_is_given_one():
    assert not says(sp.simulate(changed(SPRAY_A, gas__composition="air")), "k_ij")
    guessed, given = (sp.simulate(changed(SPRAY_A, gas__composition="Ar", model__k_ij=k)) for k in (None, 0.0))
    assert (says(guessed, "k_ij"), says(given, "k_ij")) == (1, 0)
    assert guessed.end_time != given.end_time


def test_a_sweep_over_pressure_shares_its_tables():
    surface_table._block.cache_clear()
    grid = sp.sweep(SPRAY_A, {"gas.pressure": np.linspace(40e5, 60e5, 50)})
    assert (grid.batched.all(), surface_table._block.cache_info().misses) == (True, 1)


def test_real_gas_is_for_a_pure_liquid():
    with pytest.raises(sp.CaseError, match=r"model\.real_gas: is for a pure liquid"):
        changed(SPRAY_A, droplet__liquid="jet-a")
