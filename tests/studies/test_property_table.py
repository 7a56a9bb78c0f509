"""Property tables, against handbook values and the mixing rules by hand."""

import json
import math

import pytest
from helpers import DECANE, ROOT, droplet, inert_liquid, says
from pytest import approx
from typer.testing import CliRunner

import spalding as sp
from spalding.cli.all_commands import app


def test_water_against_the_steam_tables():
    table = sp.property_table("water", start="25 degC", stop="100 degC", count=4)
    at_25 = {"density": 997.0, "heat_capacity": 4182, "latent_heat": 2.4417e6, "vapour_pressure": 3170}
    assert {name: table.properties[name][0] for name in at_25} == approx(at_25, rel=5e-3)
    assert (table.boiling_point, table.warnings) == (approx(373.12, abs=0.1), ())


def test_a_blend_by_hand():
    table = sp.property_table({"heptane": 0.7, "decane": 0.3}, start=350, stop=400)
    parts = [(sp.get_liquid("heptane"), 0.7), (sp.get_liquid("decane"), 0.3)]
    moles = sum(y / c.molar_mass for c, y in parts)
    bubble = sum(y / c.molar_mass / moles * c.vapour_pressure(table.boiling_point) for c, y in parts)
    vapour = [(c, y * c.vapour_pressure(350)) for c, y in parts]
    latent = sum(m * c.latent_heat(350) for c, m in vapour) / sum(m for _, m in vapour)
    assert bubble == approx(101325)
    assert table.properties["density"][0] == approx(1 / sum(y / c.density(350) for c, y in parts))
    assert table.properties["latent_heat"][0] == approx(latent)
    assert "bubble point" in repr(table)


def test_a_case_gives_its_solute_and_its_pressure():
    brine = sp.property_table(droplet("water", 1e-5, 290, 300, solute={"NaCl": 0.1}), start="20 degC")
    assert brine.properties["density"][0] == approx(1070.7, rel=3e-3)
    assert brine.boiling_point == approx(374.9, abs=0.3)
    assert sp.property_table(DECANE).pressure == 1e6


@pytest.mark.parametrize("name", [*sp.liquids(), *sp.surrogates()])
def test_the_default_table_is_within_the_data_and_fits(name):
    table = sp.property_table(name)
    assert not says(table, "rows are outside")
    assert not says(table, "not finite")
    assert max(len(line) for line in repr(table).splitlines() if not line.startswith("Warning")) <= 80


def test_no_boiling_point_and_no_optional_properties():
    assert "no boiling point at 30 bar" in repr(sp.property_table("decane", pressure="30 bar"))
    table = sp.property_table(inert_liquid())
    assert math.isnan(table.boiling_point)
    assert list(table.properties) == ["density", "heat_capacity", "latent_heat", "vapour_pressure", "conductivity"]
    assert table.properties["latent_heat"] == approx(3e5)
    assert len(table.plot().axes) == 5


def test_it_warns_beyond_the_data():
    with pytest.warns(sp.RangeWarning, match="1 of 3 rows are outside the data of water"):
        sp.property_table("water", start=200, stop=400, count=3)
    tabulated = inert_liquid(density=sp.Table([300, 350], [800, 760]))
    assert sp.property_table(tabulated).temperature[[0, -1]] == approx([300, 350])
    assert says(sp.property_table(tabulated, stop=400), "outside the data")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["watter"], "liquid: unknown liquid"),
        (["heptane:0.7,decane"], "liquid: needs each name once"),
        (["nowhere.yaml"], "nowhere.yaml: cannot be read"),
        (["water", "--from", "20"], "--from: .*bare number"),
        (["water", "--to", "700"], "--to: .*must be from"),
        (["water", "--from", "400", "--to", "300"], "--to: .*lower first"),
        (["water", "--count", "1"], "--count: "),
        (["water", "--pressure", "1"], "--pressure: .*bare number"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(sp.CaseError, match=f"^{message}"):
        CliRunner().invoke(app, ["properties", *arguments], catch_exceptions=False)


def test_the_command(tmp_path):
    def command(*arguments):
        return json.loads(CliRunner().invoke(app, ["properties", *map(str, arguments), "--json"]).stdout)

    blend = command("heptane:0.7, decane:0.3", "--count", 3, "--out", tmp_path / "a.csv")
    assert blend["boiling_point"] == sp.property_table({"heptane": 0.7, "decane": 0.3}).boiling_point
    header, *rows = (tmp_path / "a.csv").read_text("utf-8").splitlines()
    assert (header.split(",")[:2], len(rows)) == (["temperature [K]", "density [kg/m^3]"], 3)
    assert command(ROOT / "cases" / "n-decane.yaml")["pressure"] == 1e6
