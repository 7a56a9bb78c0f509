"""A fit names the rows that lie far off it."""

import numpy as np
import pytest
from helpers import droplet, says

import spalding as sp
from spalding.studies.fitting.outliers import outliers

CASE = droplet("water", 5e-5, 293.15, 600)


@pytest.mark.parametrize(
    ("wrong", "noise"), [([8], 0.0), ([8], 0.01), ([0], 0.01), ([16], 0.01), ([3, 9], 0.01), ([], 0.02)]
)
def test_the_row_is_named(wrong, noise):
    truth = sp.simulate(CASE)
    t = np.linspace(0.05, 0.85, 17) * truth.lifetime
    d = truth.at(t).diameter + noise * 5e-5 * np.random.default_rng(1).standard_normal(17)
    d[wrong] *= 1.6
    found = sp.fit(CASE.replace({"gas.temperature": 550}), {"t": t, "d": d}, ["gas.temperature"])
    rows = " and ".join(f"row {i + 1}" for i in wrong)
    assert says(found, f"d in {rows} lies far off") == says(found, "far off") == bool(wrong)


def test_a_files_row_is_named_with_its_line(write):
    t = np.linspace(0.001, 0.02, 12)
    d = sp.simulate(CASE).at(t).diameter * np.where(np.arange(12) == 4, 0.7, 1)
    path = write("d.csv", "# a note\nt [s],d [m]\n-1,5e-5\n" + "".join(f"{a},{b}\n" for a, b in zip(t, d, strict=True)))
    assert says(sp.fit(CASE, path, ["gas.temperature"]), "row 6 (line 8) lies")


def test_sound_data_seldom_have_an_outlier():
    rng, jacobian = np.random.default_rng(0), np.vander(np.linspace(0, 1, 17), 2)
    assert sum(bool(outliers(rng.standard_normal(17), jacobian, 0.0)) for _ in range(1000)) < 10
