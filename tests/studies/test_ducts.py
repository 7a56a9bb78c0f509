"""Sprays in ducts, and where a spray stops. The distances and times are from an independent script."""

import json

import numpy as np
import pytest
from helpers import ROOT, changed, droplet, says, spalding
from pytest import approx

import spalding as sp

QUENCH = droplet("water", 1e-4, 293.15, 800, velocity=10)
FAST = changed(QUENCH, droplet__velocity=30)
UPWARD = changed(droplet("water", 5e-4, 293.15, 500, velocity=1), droplet__velocity=3, gravity=-9.81)
SIZES = sp.RosinRammler(diameter="100 um", spread=2.5)
SHARES = (0.5, 0.9, 0.99)


def duct(case, sizes=None, loading=0.1, **options):
    return sp.spray(case, sizes, loading=loading, duct=True, **options)


@pytest.mark.parametrize(
    ("velocity", "gravity", "distances"),
    [
        (10, None, (0.8258, 2.029, 2.648)),
        (0, None, (0.5989, 1.804, 2.423)),
        (30, None, (0.8383, 2.038, 2.657)),
        (30, 9.81, (0.8364, 2.003, 2.608)),
        (30, -9.81, (0.8418, 2.057, 2.665)),
    ],
)
def test_the_length_of_a_quench(velocity, gravity, distances):
    spray = duct(changed(QUENCH, droplet__velocity=velocity, gravity=gravity))
    found = [spray.distance_to(share) for share in SHARES]
    assert found == approx(distances, rel=3e-3)
    assert np.interp(found, spray.distance, spray.gas_temperature) == approx([647.8, 551.9, 531.8], abs=0.3)
    assert np.interp(found, spray.distance, spray.gas_velocity) == approx([8.746, 7.893, 7.702], rel=1e-3)
    assert (spray.stop_reason, spray.fallen_fraction[-1]) == ("evaporated", 0)


def test_a_quench_by_many_sizes():
    spray = duct(FAST, SIZES)
    assert [spray.distance_to(share) for share in SHARES] == approx([0.5579, 2.590, 6.390], rel=0.015)
    assert (np.diff(spray.residence_times) > 0).all()


@pytest.mark.parametrize(
    ("share", "own", "of_gas"), [(0.5, 0.0672, 0.0901), (0.9, 0.2112, 0.2355), (0.99, 0.2906, 0.3151)]
)
def test_fast_droplets_spend_less_time_in_the_duct_than_the_gas(share, own, of_gas):
    spray = duct(FAST, until={"evaporated_fraction": share})
    assert (spray.stop_reason, spray.evaporated_fraction[-1]) == ("reached", approx(share, abs=1e-10))
    assert (*spray.residence_times, spray.time[-1]) == approx((own, of_gas), rel=3e-3)
    assert spray.distance_to(share) == approx(spray.distance[-1])


def test_a_duct_conserves_mass_and_ends_as_the_parcel_does():
    spray, parcel = duct(changed(FAST, gravity=9.81), SIZES, classes=8), sp.spray(FAST, loading=0.1)
    gained = 0.1 * spray.evaporated_fraction
    assert spray.vapour_mass_fraction == approx(gained / (1 + gained), abs=1e-9)
    assert spray.gas_temperature[-1] == approx(parcel.gas_temperature[-1], abs=0.1)
    moles = 1 + gained * 28.85 / 18.015
    assert spray.gas_velocity == approx(10 * moles * spray.gas_temperature / 800, rel=1e-4)


@pytest.mark.parametrize("model", [{}, {"unsteady_gas": True}, {"interior": "conduction", "interior_nodes": 5}])
def test_a_thin_duct_is_one_droplets_path(model):
    case = changed(QUENCH, droplet__velocity=1, gravity=-9.81, model=model)
    spray, alone = duct(case, loading=1e-8), sp.simulate(case)
    assert (spray.distance[-1], *spray.residence_times) == approx((alone.distance, alone.lifetime), rel=3e-3)


def test_droplets_that_the_gas_cannot_lift_fall_out():
    spray = duct(UPWARD, loading=0.05)
    assert (spray.distance[-1], spray.evaporated_fraction[-1]) == approx((0.350, 0.0245), rel=0.01)
    assert spray.fallen_fraction[-1] + spray.evaporated_fraction[-1] == approx(1)
    assert (spray.stop_reason, says(spray, "fallen out"), spray.sauter_mean_diameter[-1]) == ("stalled", 1, 0)


def test_the_small_go_on_when_the_large_have_fallen():
    spray = duct(UPWARD, {"d [um]": [50, 1000], "mass": [3, 1]}, loading=0.02)
    assert spray.fallen_fraction[-1] == approx(0.25, abs=2e-3)
    assert spray.fallen_fraction[-1] + spray.evaporated_fraction[-1] == approx(1)


def test_a_spray_stops_at_the_first_of_its_targets():
    spray = duct(FAST, until={"gas_temperature": "600 K", "distance": "2 m"})
    assert (spray.gas_temperature[-1], spray.distance[-1]) == (approx(600, abs=1e-8), approx(1.290, rel=3e-3))
    assert duct(FAST, until={"gas_temperature": 600, "distance": "1 m"}).distance[-1] == approx(1, abs=1e-10)


@pytest.mark.parametrize("loading", [None, 0.1])
@pytest.mark.parametrize("share", [0.6, 1])
def test_any_spray_stops_at_a_fraction(loading, share):
    whole, part = (
        sp.spray(FAST, SIZES, loading=loading, classes=4, until=u) for u in (None, {"evaporated_fraction": share})
    )
    assert (part.stop_reason, part.evaporated_fraction[-1]) == ("reached", approx(share, abs=1e-10))
    assert part.time[-1] == approx(whole.time_to(share), rel=1e-3)


@pytest.mark.parametrize(
    ("loading", "until", "reason"),
    [
        (0.1, {"gas_temperature": 400}, "evaporated"),
        (0.1, {"gas_temperature": 900}, "evaporated"),
        (0.1, {"distance": 50}, "evaporated"),
        (0.5, {"evaporated_fraction": 0.9}, "equilibrium"),
    ],
)
def test_a_target_that_is_never_reached(loading, until, reason):
    spray = duct(FAST, loading=loading, until=until)
    assert (spray.stop_reason, says(spray, "does not reach")) == (reason, 1)


def test_a_settled_spray_drifts_to_the_end_of_its_duct():
    spray = duct(changed(FAST, gravity=9.81), loading=0.5, until={"distance": "10 km"})
    assert (spray.stop_reason, spray.distance[-1]) == ("reached", approx(1e4))
    settling = 1e4 / spray.residence_times[0] - spray.gas_velocity[-1]
    assert spray.time[-1] == approx(1e4 / spray.gas_velocity[-1], rel=1e-3)
    assert 0.1 < settling < 0.25  # droplets of about 80 µm


def test_a_spray_that_grows_without_end_is_stopped():
    case = droplet("water", 1e-5, 293.15, 350, solute={"NaCl": 0.01}, vapour_mass_fraction=0.6)
    spray = sp.spray(case, loading=1e-8)
    assert (spray.stop_reason, says(spray, "without end")) == ("time-limit", 1)
    assert spray.time[-1] == approx(sp.simulate(case).time[-1], rel=5e-3)


def test_vectors_along_a_level_duct():
    spray = duct(changed(QUENCH, gas__velocity=[6, 8, 0], droplet__velocity=[18, 24, 0], gravity=[0, 0, -9.81]))
    assert (spray.distance_to(0.9), says(spray, "its floor")) == (approx(2.038, rel=3e-3), 1)


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({}, {"loading": None}, "duct: needs a loading"),
        ({}, {"duct": "up"}, "duct: .*true or false"),
        ({"gas.velocity": 0}, {}, "gas.velocity: must be above 0"),
        ({"gas.velocity": -3}, {}, "gas.velocity: must be above 0"),
        ({"gas.velocity": [10, 0], "droplet.velocity": [5, 1]}, {}, "droplet.velocity: has a part across"),
        ({"droplet.velocity": -5}, {}, "droplet.velocity: is against"),
        ({"model.drag": "none"}, {}, "model.drag: .*at rest"),
        ({}, {"duct": False, "until": {"distance": 1}}, "until.distance: needs a duct"),
        ({}, {"duct": False, "loading": None, "until": {"gas_temperature": 600}}, "gas_temperature: needs a loading"),
        ({}, {"until": {"gas_temperature": 800}}, "where the gas starts"),
        ({}, {"until": {"evaporated_fraction": 90}}, "until.evaporated_fraction: got 90"),
        ({}, {"until": {"diameter": 1e-5}}, "until.diameter"),
        ({}, {"until": 2}, "until: .*mapping"),
    ],
)
def test_bad_ducts(changes, options, message):
    with pytest.raises(sp.CaseError, match=message):
        sp.spray(QUENCH.replace(changes), **{"loading": 0.1, "duct": True} | options)


def test_only_a_duct_has_a_distance():
    parcel = sp.spray(QUENCH, loading=0.1)
    with pytest.raises(sp.CaseError, match="duct=True"):
        parcel.distance_to(0.5)
    assert parcel.plot().axes[-1].get_xlabel().startswith("time")
    assert duct(QUENCH).plot().axes[-1].get_xlabel().startswith("distance")


def test_the_command(tmp_path):
    options = ("--sizes", "100 um", "--until", "gas temperature=600 K", "--json", "--out", tmp_path / "a.csv")
    done = spalding("spray", ROOT / "cases/quench.yaml", *options)
    assert json.loads(done.stdout)["distance"][-1] == approx(1.290, rel=3e-3)
    assert "distance [m]" in (tmp_path / "a.csv").read_text()
