"""Sprays: their sizes, and what they do to their gas."""

import json

import numpy as np
import pandas as pd
import pytest
from helpers import DECANE, ROOT, WATER, changed, droplet, enthalpy, run, spalding
from pytest import approx
from scipy import stats
from scipy.integrate import quad

import spalding as sp
from spalding.case.prepared import PreparedCase

SIZES = sp.RosinRammler(sauter_mean="30 um", spread=3)
COOLING = droplet("water", 3e-5, 293.15, 473.15)


@pytest.mark.parametrize(
    ("case", "loading", "times", "T"),
    [
        (COOLING, 0.04, (29.13e-3, 79.02e-3), 371.6),
        (droplet("heptane", 3e-5, 300, 600, pressure=5e5), 0.066, (3.178e-3, 5.634e-3), 544.1),
    ],
)
def test_one_size_is_an_independent_scripts(case, loading, times, T):
    spray = sp.spray(case, loading=loading)
    assert (spray.time_to(0.5), spray.time_to(0.9)) == approx(times, rel=0.01)
    assert (spray.stop_reason, spray.gas_temperature[-1]) == ("evaporated", approx(T, abs=0.2))
    assert spray.vapour_mass_fraction[-1] == approx(loading / (1 + loading), rel=1e-12)


def test_enough_water_brings_air_to_its_adiabatic_saturation_temperature():
    spray = sp.spray(droplet("water", 3e-5, "12.6 degC", "35 degC"), SIZES, loading=0.03, classes=20)
    assert (spray.stop_reason, spray.relative_humidity[-1]) == ("equilibrium", approx(1, abs=1e-4))
    assert spray.gas_temperature[-1] == approx(285.75, abs=0.2)  # CoolProp's humid air
    assert spray.sauter_mean_diameter[-1] > spray.sauter_mean_diameter[0]  # the small ones have gone


@pytest.mark.parametrize(
    "case",
    [
        changed(COOLING, droplet__velocity=20),
        changed(
            DECANE,
            droplet__liquid={"heptane": 0.8, "dodecane": 0.2},
            model={"interior": "conduction", "interior_nodes": 5},
        ),
        changed(COOLING, droplet__solute={"NaCl": 0.05}),
    ],
)
def test_a_thin_spray_is_the_uncoupled_one(case):
    thin, alone = (sp.spray(case, SIZES, loading=loading, classes=8) for loading in (1e-7, None))
    assert thin.stop_reason == alone.stop_reason
    if case.droplet.solute:  # a loaded spray's particles go on drying
        followed = sp.spray(
            changed(case, model__dry_particle=True), SIZES, classes=8, until={"evaporated_fraction": 0.949}
        )
        assert thin.time_to(0.949) == approx(followed.time[-1], rel=5e-3)
    else:
        assert thin.time[-1] == approx(alone.time[-1], rel=5e-3)
    for fraction in (0.1, 0.5, 0.85):
        assert thin.time_to(fraction) == approx(alone.time_to(fraction), rel=3e-3)
    assert np.interp(alone.time_to(0.5), thin.time, thin.sauter_mean_diameter) == approx(
        np.interp(alone.time_to(0.5), alone.time, alone.sauter_mean_diameter), rel=5e-3
    )


def test_mass_momentum_and_energy_are_conserved():
    loading, shares = 0.05, {"ethanol": 0.6, "water": 0.4}
    ideal = sp.Blend(shares, activity="ideal")  # which has no heat of mixing
    case = changed(COOLING, droplet__liquid=ideal, droplet__velocity=[30, 0], gas__velocity=[0, 5])
    spray = sp.spray(case, SIZES, loading=loading, classes=40)
    assert spray.vapour_mass_fraction == approx(
        loading * spray.evaporated_fraction / (1 + loading * spray.evaporated_fraction), abs=1e-9
    )
    assert spray.gas_velocity[-1] * (1 + loading) == approx([30 * loading, 5])

    T, film = spray.gas_temperature[-1], PreparedCase(case).film_properties
    given_up = quad(lambda t: film(t, [0.0, 0.0]).heat_capacity, T, 473.15)[0]
    taken = 0
    for i, (name, y) in enumerate(shares.items()):
        liquid, vapour = (
            sp.get_liquid(name),
            quad(lambda t, i=i: film(t, [0.0, 0.0]).vapour_heat_capacities[i], 305, T)[0],
        )
        taken += loading * y * (enthalpy(liquid, 305) - enthalpy(liquid, 293.15) + liquid.latent_heat(305) + vapour)
    assert taken / given_up == approx(1, abs=2e-3)


def test_a_time_limit_and_a_gas_that_cannot_follow():
    assert sp.spray(COOLING, loading=0.04, t_end="10 ms").time[-1] == approx(0.01)
    with pytest.raises(sp.CaseError, match="loading: makes the gas follow"):
        sp.spray(changed(COOLING, gas__temperature=sp.Table([0, 1], [400, 500])), loading=0.1)


@pytest.mark.parametrize(
    ("sizes", "by_mass"),
    [
        (SIZES, stats.weibull_min(3, scale=SIZES.diameter)),
        (sizes := sp.LogNormal(sauter_mean=3e-5, spread=1.6), stats.lognorm(np.log(1.6), scale=sizes.diameter)),
    ],
)
def test_a_sauter_mean(sizes, by_mass):
    assert 1 / quad(lambda d: by_mass.pdf(d) / d, 0, 1e-3)[0] == approx(3e-5) == sizes.sauter_mean


def test_measured_bins(write):
    counted = sp.spray(WATER, write("bins.csv", "Droplet diameter (µm),count\n40,1\n20,8\n30,0\n"))
    assert (counted.diameters, counted.mass_fractions) == (approx([2e-5, 4e-5]), approx([0.5, 0.5]))
    assert counted.sauter_mean_diameter[0] == approx((8 * 8 + 64) / (8 * 4 + 16) * 1e-5)
    assert counted.time[-1] == approx(run(WATER, droplet__diameter=4e-5).lifetime, rel=1e-3)
    assert sp.spray(WATER, {"d [um]": [20, 40], "volume [%]": [50, 50]}).time_to(0.7) == approx(counted.time_to(0.7))


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Size (µm),% Volume In\n10,20\n20,30\n30,50\n", ""),
        ("Bin centre [um],% number\n10,0\n20,0\n30,100\n", ""),
        ("d [um],volume [%]\n10,0\n20,0\n30,100\n", ""),
        ("N,d [um]\n1,10\n2,30\n3,15\n", "row numbers"),
    ],
)
def test_bins_that_may_mean_something_else_are_warned_of(write, text, note):
    spray = sp.spray(WATER, write("bins.csv", text))
    assert spray.diameters[-1] == approx(3e-5)
    assert [note in warning for warning in spray.warnings] == [True] * bool(note)


@pytest.mark.parametrize("table", [dict, pd.DataFrame])
def test_columns_name_the_bins_of_a_dict_or_a_dataframe(table):
    bins = table({"Größe": [20, 40], "Kanal": [1, 2], "Anteil": [25, 75]})
    spray = sp.spray(WATER, bins, columns="d [um], skip, volume [%]", t_end="1 ms")
    assert (spray.diameters, spray.mass_fractions) == (approx([2e-5, 4e-5]), approx([0.25, 0.75]))
    with pytest.raises(sp.CaseError, match="names 2 columns, but the table has 3"):
        sp.spray(WATER, bins, columns="d [um], volume")


def test_refused_bins_name_their_file_and_their_unknown_columns(write):
    with pytest.raises(sp.CaseError, match=r"bins.csv.*needs a column.*'Intensity'"):
        sp.spray(WATER, write("bins.csv", "d [um],Intensity\n10,0.2\n20,1\n"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"sizes": {"d": [1e-5]}}, "sizes: needs a column of diameter, and one of"),
        ({"sizes": {"d": [20], "mass": [1]}}, "sizes: got 20 m"),
        ({"sizes": {"d": [1e-5], "mass": [-1]}}, "negative"),
        ({"sizes": {"d": [1e-5, 2e-5], "mass": [1, None]}}, "sizes.mass: has no value in row 2"),
        ({"sizes": {"d": [1e-5, 2e-5], "mass": [1]}}, "all of one length"),
        ({"sizes": {"d": [0, 1e-5], "count": [5, 1]}}, "middle of each bin"),
        ({"sizes": {"sauter_mean": 1e-5, "spread": 0.8}}, "sizes.spread: must be above 1"),
        ({"sizes": "nowhere.csv"}, "cannot be read"),
        ({"loading": -1}, "loading: got -1"),
    ],
)
def test_bad_sprays(arguments, message):
    with pytest.raises(sp.CaseError, match=message):
        sp.spray(WATER, **arguments)


def test_the_command(tmp_path):
    done = spalding("spray", ROOT / "cases/spray-cooling.yaml", "--classes", 5, "--json", "--out", tmp_path / "a.csv")
    assert json.loads(done.stdout)["gas_temperature"][-1] == approx(371.6, abs=0.2)
    assert "gas_temperature [K]" in (tmp_path / "a.csv").read_text()


@pytest.mark.parametrize(
    ("sizes", "by_mass"),
    [
        (sp.RosinRammler(diameter="100 um", spread=2.5), stats.weibull_min(2.5, scale=1e-4)),
        (sp.LogNormal(diameter="100 um", spread=1.6), stats.lognorm(np.log(1.6), scale=1e-4)),
    ],
)
def test_a_spray_under_the_d2_law(sizes, by_mass):
    still = changed(gas__velocity=0)
    still = changed(still, droplet__temperature=run(still).final_temperature)
    K, spray = run(still).evaporation_constant, sp.spray(still, sizes, classes=50)
    for fraction in (0.1, 0.5, 0.9):
        t = spray.time_to(fraction)
        left = quad(lambda d, t=t: by_mass.pdf(d) * (1 - K * t / d**2) ** 1.5, (K * t) ** 0.5, 2e-3)[0]
        assert 1 - left == approx(fraction, abs=3e-3)
    assert spray.evaporated_fraction[[0, -1]] == approx([0, 1])
