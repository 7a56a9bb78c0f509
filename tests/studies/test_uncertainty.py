"""Uncertain inputs. In still gas the lifetime is proportional to ρ d0², as the d² law has it."""

import json

import numpy as np
import pytest
from helpers import DECANE, WATER, changed, says
from pytest import approx
from scipy import stats

import spalding as sp

STILL = changed(WATER, droplet__liquid__density=1000)
LIFETIME = sp.simulate(STILL).lifetime
SIZES = {"droplet.diameter": stats.lognorm(0.2, scale=1e-4)}


def test_the_indices_of_the_d2_law():
    """For a product of independent factors with squared coefficients of variation a and b, V = a + b + ab."""
    d, density = stats.uniform(2e-5, 1.6e-4), stats.uniform(200, 1600)
    a, b = d.moment(4) / d.moment(2) ** 2 - 1, density.var() / density.mean() ** 2
    inputs = {"droplet.diameter": d, "droplet.liquid.density": density, "model.k_ij": stats.uniform(0, 0.1)}
    study = sp.uncertainty(STILL, inputs)
    V = a + b + a * b
    assert list(study.first_order.values()) == approx([a / V, b / V, 0], abs=0.01)
    assert list(study.total_order.values()) == approx([1 - b / V, 1 - a / V, 0], abs=0.01)
    assert study.runs.engine == "batch"
    assert max(map(len, repr(study).splitlines())) <= 80
    assert len(study.plot().axes) == 2


def test_the_quantiles_of_the_d2_law():
    study = sp.uncertainty(STILL, SIZES)
    exact = stats.lognorm(0.4, scale=LIFETIME)
    assert study.quantiles == approx({level: exact.ppf(level) for level in study.quantiles}, rel=0.01)
    assert study.lifetime == approx(LIFETIME * (study.inputs["droplet.diameter"] / 1e-4) ** 2, rel=1e-4)


def test_the_seed_decides_the_samples():
    first, again, other = (sp.uncertainty(STILL, SIZES, samples=16, seed=seed).lifetime for seed in (1, 1, 2))
    assert np.array_equal(first, again) and not np.isin(first, other).any()


@pytest.mark.skipif(not hasattr(stats, "Normal"), reason="needs SciPy 1.15")
def test_a_distribution_of_the_new_kind():
    both = stats.Normal(mu=300, sigma=2), stats.norm(300, 2)
    new, old = (sp.uncertainty(STILL, {"gas.temperature": T}, samples=16).lifetime for T in both)
    assert new == approx(old)


@pytest.mark.parametrize("quantity", ["lifetime", "end_time"])
def test_samples_that_outlast_the_run_are_counted_and_bound_the_quantiles(quantity):
    exact = stats.lognorm(0.4, scale=LIFETIME)
    with pytest.warns(sp.RangeWarning, match="64 of 256 samples have no .*64 time-limit"):
        study = sp.uncertainty(STILL, SIZES, samples=256, t_end=exact.ppf(0.75), quantity=quantity)
    assert study.counts == {"evaporated": 192, "time-limit": 64}
    assert study.quantile_bounds[0.5] == approx((LIFETIME, LIFETIME), rel=0.01)
    assert study.quantile_bounds[0.975] == approx((exact.ppf(0.75), np.inf))
    assert np.isnan(study.total_order["droplet.diameter"])


def test_salt_that_dries_only_in_the_drier_samples():
    saline = changed(WATER, droplet__solute={"NaCl": 0.05})
    study = sp.uncertainty(saline, {"gas.relative_humidity": stats.uniform(0.1, 0.7)}, samples=16)
    assert study.quantity == "end_time" and np.isnan(study.lifetime).all()
    assert study.counts.keys() == {"dried", "equilibrium"}
    assert says(study, "end in different ways")


def test_samples_that_fail_are_counted_and_saved(tmp_path):
    study = sp.uncertainty(STILL, {"gas.relative_humidity": stats.uniform(-0.1, 0.8), **SIZES}, samples=64)
    assert study.counts == {"evaporated": 56, "failed": 8}
    assert np.array_equal(np.isnan(study.lifetime), study.inputs["gas.relative_humidity"] < 0)
    assert says(study, "no Sobol indices") and says(study, "gas.relative_humidity")
    for suffix in ("csv", "json", "npz"):
        study.save(tmp_path / f"study.{suffix}")
    assert json.loads((tmp_path / "study.json").read_text())["counts"] == study.counts
    assert (tmp_path / "study.csv").read_text().count(",failed,") == 8
    assert "56 of 64" in study.plot().axes[0].get_ylabel()


@pytest.mark.parametrize(
    ("field", "name", "whole"),
    [
        ("droplet.solute", "NaCl", lambda w: {"NaCl": w}),
        ("droplet.liquid", "n-heptane", lambda y: {"n-heptane": y, "n-decane": 1 - y}),
        ("gas.velocity", "y", lambda v: [1, v]),
    ],
)
def test_a_part_of_a_field_runs_in_a_batch(field, name, whole):
    case = WATER.replace({field: whole(0.1)})
    study = sp.uncertainty(case, {f"{field}.{name}": stats.uniform(0.01, 0.2)}, samples=16)
    alone = sp.simulate(case.replace({field: whole(study.inputs[f"{field}.{name}"][5])}))
    assert study.runs.engine == "batch"
    assert study.values[5] == approx(alone.end_time, rel=1e-4)


@pytest.mark.parametrize(
    ("inputs", "options", "message"),
    [
        ({}, {}, "distributions: "),
        ({"gas.temperature": 900}, {}, "gas.temperature: .*scipy.stats"),
        ({"gas.velocity": stats.norm}, {}, "gas.velocity: .*with its parameters"),
        ({"gas.temperature": stats.norm(900, -1)}, {}, "gas.temperature: .*scale above zero"),
        ({"droplet.diameter": stats.norm(100, 5)}, {}, "droplet.diameter: .*median, in SI"),
        ({"model.drag": stats.norm()}, {}, "unknown numeric field"),
        (SIZES, {"samples": 1000}, "samples: .*power of 2"),
        (SIZES, {"seed": -1}, "seed: "),
        (SIZES, {"quantity": "life"}, "Did you mean 'lifetime'"),
        (SIZES, {"until": {"y": -1}}, "until.y"),
    ],
)
def test_bad_input(inputs, options, message):
    with pytest.raises(sp.CaseError, match=message):
        sp.uncertainty(DECANE, inputs, **options)
