import csv
import json
import warnings

import numpy as np
import pytest
from helpers import DATA, needs_data
from pytest import approx

import spalding as sp
from spalding.basics.spec import plain
from spalding.properties import shipped
from spalding.properties.liquids.blend import as_liquid
from spalding.properties.liquids.mixture import LiquidMixture

FUELS = sp.surrogates()
JET_A = {"10 %": "178 degC", "50 %": "206 degC", "90 %": "244 degC"}  # POSF 10325: Edwards 2020, through FuelLib


def celsius(blend, fractions):
    return blend.distillation(fractions) - 273.15


def vapour_pressure(name):
    liquid = LiquidMixture(FUELS[name], {})
    return sum(liquid.partial_pressures(310.93, liquid.start))


def test_distillation_is_rayleighs():
    """Where the relative volatility α is constant, n_light/n_light,0 = (n_heavy/n_heavy,0)^α."""
    heavy = sp.get_liquid("decane")
    light = sp.Liquid(base=heavy, vapour_pressure=lambda T: 4 * heavy.vapour_pressure.curve(T))
    left = np.array([1.0, 0.9, 0.6, 0.3, 0.05])
    T = sp.Blend({light: 0.5, heavy: 0.5}).distillation(1 - (left**4 + left) / 2)
    assert heavy.vapour_pressure(T) * (4 * left**4 + left) / (left**4 + left) == approx(101325, rel=3e-4)


def test_distillation_has_the_blends_activity():
    azeotrope = {"ethanol": 0.955, "water": 0.045}
    assert sp.Blend(azeotrope).distillation([0, 0.5, 0.9]) == approx(351.25, abs=0.3)
    assert sp.Blend(azeotrope, activity="ideal").distillation(0.9) > 354
    assert sp.Blend({"water": 1}).distillation("100 %") == approx(373.12, abs=0.03)


def test_what_cannot_be_distilled():
    with pytest.raises(sp.CaseError, match=r"fractions: .*not a percentage"):
        FUELS["diesel"].distillation([10, 50])
    tarry = sp.Blend({"heptane": 0.5, sp.Liquid(base="decane", vapour_pressure=0): 0.5})
    assert 372 < tarry.distillation(0.2) < 420
    with pytest.raises(sp.CaseError, match="does not boil"):
        tarry.distillation(0.9)


@needs_data
@pytest.mark.parametrize(("name", "column"), [("jp-8", 1), ("kerosene", 2)])
def test_jet_fuels_boil_as_measured(name, column):
    rows = np.loadtxt(DATA / "fuels" / "d86_jet.csv", delimiter=",", skiprows=1)[2:-2]
    assert celsius(FUELS[name], rows[:, 0] / 100) == approx(rows[:, column], abs=5)


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [("diesel", (204, 243, 293), (238, 282, 332)), ("gasoline-e0", (49, 93, 149), (57, 110, 163))],
)
def test_road_fuels_boil_inside_the_limits_of_40_cfr_1065(name, low, high):
    T = celsius(FUELS[name], [0.1, 0.5, 0.9])
    assert np.all((low < T) & (high > T))


def test_ethanol_raises_a_gasolines_vapour_pressure():
    assert vapour_pressure("gasoline-e0") == approx(61.7e3, rel=0.1)  # 40 CFR 1065.710 has 60.0 to 63.4 kPa
    assert 3e3 < vapour_pressure("gasoline-e10") - vapour_pressure("gasoline-e0") < 14e3  # about 7 kPa is measured


@pytest.mark.parametrize(("T", "times"), [(800, [2.79e-3, 11.3e-3]), (400, [13.9e-3, 141e-3])])
def test_kerosene_evaporates_like_fuellibs_jet_a(T, times):
    droplet = sp.Droplet(liquid="kerosene", diameter=50e-6, temperature=300)
    r = sp.simulate(sp.Case(droplet=droplet, gas=sp.Gas(temperature=T)))
    assert np.interp([0.1, 0.9], 1 - r.mass / r.mass[0], r.time) == approx(times, rel=0.1)


@needs_data
def test_runges_jp_8():
    with (DATA / "runge_1998" / "jp8.csv").open() as file:
        t, measured = np.array([(row["t_s"], row["d2_over_d02"]) for row in csv.DictReader(file)], float).T
    droplet = sp.Droplet(liquid="jp-8", diameter=636e-6, temperature=294.15)
    r = sp.simulate(sp.Case(droplet=droplet, gas=sp.Gas(temperature=294.15, velocity=3), model=sp.Model(drag="none")))
    assert np.mean((np.interp(t, r.time, (r.diameter / 636e-6) ** 2) - measured) ** 2) ** 0.5 < 0.07


def test_fuels_keep_their_names_when_saved():
    for name, fuel in FUELS.items():
        loaded = as_liquid(json.loads(json.dumps(plain(fuel))))
        assert (loaded, str(loaded)) == (fuel, name)
    assert {entry.get("better") for entry in shipped.data("surrogates").values()} == {None, "kerosene", "gasoline-e0"}


def test_three_points_give_the_curve_between_them():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        fuel = sp.Blend.from_distillation(JET_A, density="0.803 g/cm^3", name="mine")
    assert celsius(fuel, [0.1, 0.2, 0.3, 0.5, 0.7, 0.8, 0.9]) == approx([178, 186, 192, 206, 222, 231, 244], abs=4)
    assert sum(z * liquid.density(293.15) for liquid, z in fuel.fractions) == approx(803, rel=0.005)
    assert len(fuel.fractions) <= 8
    assert "fitted within" in fuel.source
    assert as_liquid(plain(fuel)) == fuel
    assert sp.Blend.from_distillation(sp.Table(JET_A, JET_A.values()), 803, name="mine") == fuel


def test_a_curve_in_a_case_file(write):
    liquid = "{distillation: {10 %: 178 degC, 50 %: 206 degC, 90 %: 244 degC}, density: 803}"
    path = write(
        "fuel.yaml", f"droplet: {{diameter: 50 um, temperature: 300, liquid: {liquid}}}\ngas: {{temperature: 800}}"
    )
    assert sp.load_case(path).droplet.liquid == sp.Blend.from_distillation(JET_A, 803)


@pytest.mark.parametrize("more", [{"density": 600}, {"max_components": 1}, {"vapour_pressure": "3 bar"}])
def test_a_poor_fit_warns(more):
    with pytest.warns(sp.RangeWarning, match="fits poorly"):
        sp.Blend.from_distillation(JET_A, **more)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"distillation": {0.1: 500, 0.5: 480, 0.9: 520}}, "distillation: falls from 500 K at 10 %"),
        ({"distillation": {0.1: 450, 0.9: 520}}, "three or more"),
        ({"distillation": {0.1: 450, 0.2: 460, 0.3: 470}}, "three or more"),
        ({"distillation": {}}, "three or more"),
        ({"distillation": {0.1: 450, "10 %": 451, 0.9: 520}}, "twice"),
        ({"distillation": {10: 450, 50: 480, 90: 520}}, "not a percentage"),
        ({"distillation": {0.1: 178, 0.5: 206, 0.9: 244}}, "degC"),
        ({"distillation": {0.1: 550, 0.5: 620, 0.9: 700}}, "boil from 273 to 617 K"),
        ({"distillation": [450, 480, 520]}, "volume fraction: temperature"),
        ({"distillation": JET_A, "density": 0.8}, "density: got 0.8"),
        ({"distillation": JET_A, "densty": 800}, "Did you mean 'density'"),
    ],
)
def test_bad_curves(given, message):
    with pytest.raises(sp.CaseError, match=message):
        as_liquid(given)
