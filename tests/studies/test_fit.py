"""Fitting fields to measurements."""

import json

import numpy as np
import pytest
from helpers import DECANE, ROOT, WATER, changed, inert_liquid, run, says, spalding
from pytest import approx
from scipy import stats

import spalding as sp

TWO = ["gas.temperature", "gas.velocity"]
BLEND = changed(droplet__liquid={"n-heptane": 0.3, "n-decane": 0.7})
SALINE = changed(WATER, droplet__solute={"NaCl": 0.05})
FALLING = changed(WATER, gravity=[0, -9.81], gas__velocity=[0.5, 0])


def seen(case, *quantities, points=12, upto=0.9):
    result = sp.simulate(case, rtol=1e-9)
    history = result.at(np.linspace(0.03, upto, points) * result.time[-1])
    columns = {"d": history.diameter, "T": history.temperature}
    return {"t": history.time, **{name: columns[name] for name in quantities or "d"}}


def noisy(exact, seed):
    random = np.random.default_rng(seed)
    return exact | {name: random.normal(exact[name], noise) for name, noise in (("d", 5e-7), ("T", 2.0))}


def misses(seeds):
    """For each seed and field, the error in standard errors, and whether the 95 % interval holds the truth."""
    exact, truth = seen(DECANE, "d", "T", points=20), dict(zip(TWO, (1500, 15), strict=True))
    fits = [sp.fit(DECANE, noisy(exact, seed), TWO) for seed in seeds]
    errors = [[(f.values[name] - value) / f.standard_errors[name] for name, value in truth.items()] for f in fits]
    held = [[f.intervals[name][0] < value < f.intervals[name][1] for name, value in truth.items()] for f in fits]
    return np.array(errors), np.array(held)


def test_the_intervals_cover_the_truth():
    errors, held = misses(range(8))
    assert held.sum(axis=0).min() >= stats.binom(8, 0.95).ppf(0.005)
    low, high = stats.chi2(8).interval(0.99)
    assert all(low < total < high for total in (errors**2).sum(axis=0))


def test_a_constant_is_fitted_by_the_mean_and_its_standard_error():
    case = changed(WATER, droplet__liquid=inert_liquid(), gas__temperature=300)
    d = np.random.default_rng(0).normal(1.3e-4, 2e-6, 9)
    found = sp.fit(case, {"t": np.linspace(0, 0.01, 9), "d": d}, "droplet.diameter")
    assert found.values["droplet.diameter"] == approx(d.mean(), rel=1e-5)
    assert found.standard_errors["droplet.diameter"] == approx(stats.sem(d), rel=1e-4)
    assert found.intervals["droplet.diameter"] == approx(stats.t.interval(0.95, 8, d.mean(), stats.sem(d)), rel=1e-5)


@pytest.mark.parametrize(
    ("truth", "start", "field", "value"),
    [
        (DECANE, {"gas.velocity": 0}, "gas.velocity", 15),
        (changed(WATER, gas__relative_humidity=0.6), {"gas.relative_humidity": 0}, "gas.relative_humidity", 0.6),
        (changed(droplet__temperature=555), {"droplet.temperature": 300}, "droplet.temperature", 555),
        (changed(droplet__liquid__density=700), {"droplet.liquid.density": 900}, "droplet.liquid.density", 700),
        (
            changed(model__radiation={"emissivity": 0.6}, droplet__diameter=1e-3),
            {"model.radiation.emissivity": 1},
            "model.radiation.emissivity",
            0.6,
        ),
        (SALINE, {"droplet.solute": {"NaCl": 0}}, "droplet.solute.NaCl", 0.05),
        (BLEND, {"droplet.liquid": {"n-heptane": 1, "n-decane": 0}}, "droplet.liquid.heptane", 0.3),
        (FALLING, {"gas.velocity": [2, 0]}, "gas.velocity.x", 0.5),
    ],
)
def test_a_field_is_found_again(truth, start, field, value):
    found = sp.fit(truth.replace(start), seen(truth), [field])
    assert found.converged
    assert found.values[field] == approx(value, rel=2e-3)
    assert sp.simulate(found.case).end_time == approx(sp.simulate(truth).end_time, rel=1e-3)


def test_a_clock_in_t_over_d0_squared_follows_the_fitted_diameter():
    data = seen(DECANE)
    found = sp.fit(changed(droplet__diameter=8e-5), {"t/d02": data["t"] / 1e-8, "d": data["d"]}, ["droplet.diameter"])
    assert found.values["droplet.diameter"] == approx(1e-4, rel=1e-4)


def test_each_quantity_is_weighted_by_its_own_scatter_and_a_size_counts_once():
    data = noisy(seen(DECANE, "d", "T", points=200), 0)
    found, twice = sp.fit(DECANE, data, TWO), sp.fit(DECANE, data | {"r": data["d"] / 2}, TWO)
    assert found.scatter == approx({"d": 5e-7, "temperature": 2}, rel=0.15)
    assert not says(found, "trend")
    assert twice.standard_errors == found.standard_errors
    assert says(twice, "r is not fitted")


def test_only_the_slip_can_be_seen_in_the_size():
    with pytest.warns(sp.RangeWarning, match="tell gas.velocity and droplet.velocity apart"):
        found = sp.fit(DECANE, noisy(seen(DECANE, "d", "T"), 0), ["gas.velocity", "droplet.velocity"])
    assert found.correlations["gas.velocity"]["droplet.velocity"] == approx(1, abs=1e-4)
    assert set(found.standard_errors.values()) == {np.inf}
    assert max(map(len, repr(found).splitlines())) <= 80


def test_a_field_with_no_effect():
    found = sp.fit(changed(model__k_ij=0.1, gas__velocity=9), seen(DECANE), ["model.k_ij", "gas.velocity"])
    assert says(found, "model.k_ij has no effect")
    assert found.standard_errors["model.k_ij"] == np.inf
    assert found.values["gas.velocity"] == approx(15, rel=1e-3)


def test_a_fit_that_ends_on_a_bound():
    data = seen(changed(WATER, gas__temperature=300))
    found = sp.fit(changed(WATER, gas__relative_humidity=0.3), data, ["gas.relative_humidity"])
    assert found.values["gas.relative_humidity"] == approx(0, abs=1e-4)
    assert says(found, "ends on a bound") and says(found, "follow a trend")


def test_measurements_that_ask_for_a_droplet_above_its_boiling_point():
    found = sp.fit(WATER, {"t": [0, 0, 0], "T": [389, 390, 391]}, ["droplet.temperature"])
    assert not found.converged
    assert "did not converge" in repr(found)


@pytest.mark.parametrize(
    ("case", "fields", "message"),
    [
        (DECANE, ["gas.velocty"], "Did you mean 'gas.velocity'"),
        (DECANE, [], "fields: .*list of names"),
        (DECANE, ["gas.velocity"] * 2, "twice"),
        (DECANE, ["model.fibre.diameter"], "has no model.fibre"),
        (DECANE, ["droplet.solute.NaCl"], "has no droplet.solute"),
        (DECANE, ["model.k_ij"], "model.k_ij: .*Give it a number"),
        (DECANE, [*TWO, "gas.pressure"], "Fit fewer"),
        (FALLING, ["gas.velocity"], "gas.velocity.x, gas.velocity.y"),
        (BLEND, ["droplet.liquid.density"], "pure liquid"),
        (BLEND, ["droplet.liquid.n-heptane", "droplet.liquid.n-decane"], "leave one liquid out"),
        (changed(gas__temperature=lambda t: 900), ["gas.temperature"], "varies in time"),
    ],
)
def test_bad_fields(case, fields, message):
    with pytest.raises(sp.CaseError, match=message):
        sp.fit(case, {"t": [0, 1e-3, 2e-3], "d/d0": [1, 0.9, 0.8]}, fields)


def test_the_command(write, tmp_path):
    history = run(gas__velocity=8).at([2e-3, 5e-3, 8e-3])
    table = write("seen.csv", "".join(f"{t},{1e6 * d}\n" for t, d in zip(history.time, history.diameter, strict=True)))
    options = ["--columns", "t, d [um]", "--json", "--out", tmp_path / "fit.csv", "--plot", tmp_path / "fit.png"]
    done = spalding("fit", ROOT / "cases" / "n-decane.yaml", table, "gas.velocity", *options)
    assert done.returncode == 0
    assert json.loads(done.stdout)["values"] == approx({"gas.velocity": 8}, rel=1e-3)
    assert "gas.velocity,m/s," in (tmp_path / "fit.csv").read_text()
    assert (tmp_path / "fit.png").stat().st_size
