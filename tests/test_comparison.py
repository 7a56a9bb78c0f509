"""Comparison with measurements."""

import pytest
from helpers import DECANE, run
from pytest import approx

import spalding as sp


def test_compare_finds_a_known_offset(write):
    now = run().at([1e-3, 4e-3, 8e-3])
    rows = zip(
        now.time / 1e-2, (now.diameter / 1e-4) ** 2 - 0.01, now.temperature - 273.15 + 2, now.velocity, strict=True
    )
    text = "t/d0^2 [s/mm²],(d/d0)^2,T [°C],U (m/s),sigma\n" + "".join(f"{t},{a},{T},{u},1\n" for t, a, T, u in rows)
    comparison = sp.compare(DECANE, write("measured.csv", text))
    assert {name: errors["mean"] for name, errors in comparison.errors.items()} == approx(
        {"d2/d02": 0.01, "temperature": -2, "velocity": 0}, abs=1e-9
    )
    assert comparison.warnings == ("the column 'sigma' is not compared",)


def test_compare_past_the_end():
    comparison = sp.compare(DECANE, {"time": [0, 0.02], "d": [1e-4, 2e-5], "temperature": [300, 500]})
    assert comparison.series["d"].computed == approx([1e-4, 0], abs=1e-12)
    assert comparison.errors["temperature"]["rms"] == 0
    assert "1 of 2 rows are after" in comparison.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("t,d\n0,100\n", "Put its unit"),
        ("t,T\n0,27\n", "Put its unit"),
        ("d,T\n1e-4,300\n", "column of time"),
        ("t,d\n-1,1e-4\n", "counted from 0"),
    ],
)
def test_bad_measurements(write, text, message):
    with pytest.raises(sp.CaseError, match=f"measured.csv.*{message}"):
        sp.compare(DECANE, write("measured.csv", text))
