import numpy as np
import pytest
from helpers import WATER, changed, droplet, enthalpy, integral, run, says
from pytest import approx

import spalding as sp


def assert_same(one, other):
    for name in ("lifetime", "final_temperature", "relaxation_time", "evaporation_constant"):
        assert getattr(one, name) == approx(getattr(other, name), rel=1e-5)


@pytest.mark.parametrize("model", [{}, {"non_equilibrium": True}, {"interior": "effective", "interior_nodes": 8}])
def test_a_blend_with_a_copy_of_itself_is_pure(model):
    blend = {"n-decane": 0.3, sp.Liquid(base="n-decane", name="copy"): 0.7}
    assert_same(run(droplet__liquid=blend, model=model), run(model=model))


def test_a_copy_of_water_in_humid_air_is_pure():
    humid = changed(WATER, gas__relative_humidity=0.5)
    assert_same(run(humid, droplet__liquid={"water": 0.5, sp.Liquid(base="water", name="copy"): 0.5}), run(humid))


@pytest.mark.parametrize(
    "blend", [{"heptane": 0, "decane": 1}, {"decane": 1, "water": 0}, {"decane": 0.4, "nC10H22": 0.6}]
)
def test_a_blend_of_one_liquid_is_pure(blend):
    result = run(droplet__liquid=blend)
    assert_same(result, run())
    assert not result.warnings


def test_the_order_does_not_matter():
    fractions = {"heptane": 0.5, "toluene": 0.2, "dodecane": 0.3}
    assert_same(run(droplet__liquid=fractions), run(droplet__liquid=dict(reversed(fractions.items()))))


def test_mole_and_volume_fractions():
    halves = {"heptane": 0.5, "toluene": 0.5}
    assert sp.Blend(halves, basis="mole").mass_fractions["n-heptane"] == approx(100.20 / (100.20 + 92.14), rel=1e-4)
    assert sp.Blend(halves, basis="volume").mass_fractions["n-heptane"] == approx(683.8 / (683.8 + 866.9), rel=1e-3)


@pytest.mark.parametrize("liquid", [{"heptane": 0.5, "hexadecane": 0.5}, *sp.surrogates()])
def test_each_species_is_conserved(liquid):
    r = sp.simulate(changed(droplet__liquid=liquid, gas__pressure="1 atm"), rtol=1e-8)
    assert r.stop_reason == "evaporated"
    assert sum(r.mass_fractions.values()) == approx(1)
    for name, y in r.mass_fractions.items():
        assert y.min() >= 0
        assert integral(r, r.species_evaporation_rates[name]) / r.mass[0] == approx(y[0], rel=2e-4)


def test_the_droplet_passes_its_light_components_boiling_point():
    r = run(droplet__liquid={"heptane": 0.5, "hexadecane": 0.5}, gas__pressure="1 atm")
    assert r.final_temperature > 500
    assert r.mass_fractions["n-heptane"][-1] < 1e-6


def test_a_start_above_the_bubble_point():
    blend = sp.Blend({"benzene": 0.5, "toluene": 0.5}, basis="mole")  # boils at 92.1 °C
    with pytest.raises(sp.CaseError, match=r"bubble point.*below 365\.[23]"):
        changed(droplet__liquid=blend, droplet__temperature=366, gas__pressure="1 atm")


def test_one_species_condenses_while_another_evaporates():
    r = run(WATER, droplet__liquid="ethanol", gas__relative_humidity=0.7)
    assert r.species_evaporation_rates["water"][0] < 0 < r.species_evaporation_rates["ethanol"][0]
    assert r.mass_fractions["water"][-1] > 0.99
    assert not r.warnings
    written_out = run(WATER, droplet__liquid={"ethanol": 1, "water": 0}, gas__relative_humidity=0.7)
    assert_same(r, written_out)


@pytest.mark.parametrize(
    ("liquid", "humidity", "model", "lifetime"),
    [
        ("ethanol", 0.5, {}, 1.65),
        ("ethanol", 0.9, {}, 9.92),
        ("acetone", 0.5, {}, 0.935),
        ({"ethanol": 0.5, "water": 0.5}, 0, {}, 1.28),
        ("ethanol", 0.5, {"water_uptake": False}, 0.577),
    ],
)
def test_lifetimes_in_room_air_are_an_independent_scripts(liquid, humidity, model, lifetime):
    result = sp.simulate(droplet(liquid, 5e-5, 293.15, 293.15, model, relative_humidity=humidity))
    assert result.lifetime == approx(lifetime, rel=0.03)


def test_water_taken_up_is_conserved_with_the_energy():
    ideal = sp.Blend({"ethanol": 1}, activity="ideal")  # which has no heat of mixing
    r = sp.simulate(droplet(ideal, 5e-5, 293.15, 293.15, relative_humidity=0.5), rtol=1e-9, t_end=0.5)
    held, leaving = 0, 0
    for name, y in r.mass_fractions.items():
        liquid, rate = sp.get_liquid(name), r.species_evaporation_rates[name]
        assert (r.mass * y)[-1] / r.mass[0] == approx(y[0] - integral(r, rate) / r.mass[0], abs=1e-5)
        held += r.mass * y * enthalpy(liquid, r.temperature)
        leaving += integral(r, rate * (enthalpy(liquid, r.temperature) + liquid.latent_heat(r.temperature)))
    assert (held[-1] - held[0] + leaving) / integral(r, r.heat_from_gas) == approx(1, rel=1e-4)


def test_only_a_liquid_that_mixes_takes_up_water_and_only_from_gas_that_holds_some():
    assert list(run(droplet__liquid="ethanol").mass_fractions) == ["ethanol"]
    assert "water" in run(droplet__liquid="ethanol", gas__composition="air:0.9, H2O:0.1").mass_fractions
    assert list(run(droplet__liquid="ethanol", gas__composition="H2O").mass_fractions) == ["ethanol"]
    cooled = run(WATER, droplet__liquid="heptane", gas__relative_humidity=0.8)
    assert (list(cooled.mass_fractions), says(cooled, "dew point")) == (["n-heptane"], 1)
    assert not run(WATER, droplet__liquid="decane", gas__relative_humidity=0.8).warnings


NO_GROUPS = sp.Liquid(base="ethanol", groups=None, vapour=None, vapour_heat_capacity=1500)


@pytest.mark.parametrize(
    ("other", "words"), [("water", "two phases"), (NO_GROUPS, "far from ideal"), ("ethanol", None), ("toluene", None)]
)
def test_what_a_blend_warns_of(other, words):
    warnings = run(droplet__liquid={"heptane": 0.95, other: 0.05}, droplet__temperature=340).warnings
    assert [words in warning for warning in warnings] == [True] * bool(words)


def test_a_fuel_made_to_burn_names_a_better_one_and_one_cause_gives_one_warning():
    dense = run(droplet__liquid="jet-a", gas__pressure="20 bar")
    assert (len(dense.warnings), says(dense, "'kerosene'"), says(dense, "critical pressure")) == (2, 1, 1)
    assert says(run(droplet__liquid="gasoline"), "'gasoline-e0'")
    assert str(run(droplet__liquid="kerosene")).startswith("kerosene, 100 µm")


@pytest.mark.parametrize("fuel", ["kerosene", "jp-8", "diesel", "gasoline-e0", "prf90"])
def test_the_real_fuels_run_quietly(fuel):
    assert not sp.simulate(droplet(fuel, 5e-5, 293, 800, velocity=10)).warnings


def test_activity_coefficients_scale_the_vapour_pressure():
    ethanol = sp.get_liquid("ethanol")
    doubled = sp.Liquid(base=ethanol, vapour_pressure=lambda T: 2 * ethanol.vapour_pressure(T))
    active = run(
        droplet__liquid=sp.Blend({"ethanol": 0.5, "water": 0.5}, activity=lambda x, T: {"ethanol": 2, "water": 1})
    )
    assert_same(active, run(droplet__liquid=sp.Blend({doubled: 0.5, "water": 0.5}, activity="ideal")))
    assert not active.warnings


@pytest.mark.parametrize(
    ("liquid", "message"),
    [
        ({"heptane": 0.5, "decane": 0.4}, "add up to 0.9"),
        ({"heptane": 70, "decane": 30}, "not a percentage"),
        ({"heptan": 0.5, "decane": 0.5}, "Did you mean 'n-heptane'"),
        ({"fractions": {"water": 1}, "basis": "weight"}, "basis"),
        (sp.Blend({"water": 0.5, "ethanol": 0.5}, activity=lambda x, T: {"water": np.nan}), "activity: returned"),
    ],
)
def test_bad_blends(liquid, message):
    with pytest.raises(sp.CaseError, match=message):
        run(droplet__liquid=liquid)
