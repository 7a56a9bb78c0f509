"""Columns are counted, and cells are read, as the user sees them."""

import zipfile

import openpyxl
import pandas as pd
import pytest
from helpers import DECANE
from pytest import approx

import spalding as sp

ROWS = [[0, 300, 400], [2, 320, 900]]


def workbook(path, rows, formats=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, code in dict(formats).items():
        book.active[cell].number_format = code
    book.save(path)
    return path


def temperatures(table, columns):
    history = sp.load_gas_history(table, columns)["temperature"]
    return history.points + history.values


@pytest.mark.parametrize(
    ("margin", "columns", "expected"),
    [
        (1, ["skip", "t [ms]", "T [K]", "..."], (300, 320)),
        (2, "skip, skip, t [ms], skip, T", (400, 900)),
        (1, "t [ms], T, ...", (300, 320)),  # these can only count from the first filled column
        (2, "t [ms], skip, T", (400, 900)),
    ],
)
def test_blank_columns_of_a_workbook_are_counted(tmp_path, margin, columns, expected):
    path = workbook(tmp_path / "gas.xlsx", [[None] * margin + row for row in ROWS])
    assert temperatures(path, columns) == approx((0, 2e-3, *expected))


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("\t0\t300\t400\n\t2\t320\t900\n", "skip, t [ms], T, ..."),
        (",0,300,400\n,2,320,900\n", "skip, t [ms], T, ..."),
        ("0\t\t300\t400\n2\t\t320\t900\n", "t [ms], skip, T, ..."),
        ("0\t\t300\t400\n2\t\t320\t900\n", "t [ms], T, ..."),
    ],
)
def test_blank_columns_of_a_text_are_counted(write, text, columns):
    assert temperatures(write("gas.txt", text), columns) == approx((0, 2e-3, 300, 320))


@pytest.mark.parametrize("heading", ["RH [%]", "RH"])
@pytest.mark.parametrize("code", ["0%", "0.00%", "0.0 %;[Red]-0.0 %"])
def test_a_percent_cell_is_read_as_it_shows(tmp_path, heading, code):
    path = workbook(tmp_path / "gas.xlsx", [["t", heading], [0, 1.02], [1, 1]], {"B2": code, "B3": code})
    assert sp.load_gas_history(path)["relative_humidity"].values == approx((1.02, 1))


def test_percent_cells_among_plain_ones(tmp_path):
    rows = [["t", "RH [%]"], [0, 0.5], [1, 60], [2, 70], [3, 80]]
    path = workbook(tmp_path / "gas.xlsx", rows, {"B2": "0%", "B4": '0"%"', "B5": r"0\%"})
    assert sp.load_gas_history(path)["relative_humidity"].values == approx((0.5, 0.6, 0.7, 0.8))


def test_a_percent_cell_of_an_open_document(tmp_path):
    def row(*cells):
        cells = (f'<table:table-cell office:value-type="{kind}" office:value="{value}"/>' for kind, value in cells)
        return f"<table:table-row>{''.join(cells)}</table:table-row>"

    rows = row(("float", 0), ("percentage", 1.02)) + row(("float", 1), ("float", 90))
    with zipfile.ZipFile(tmp_path / "gas.ods", "w") as file:
        file.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        file.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        file.writestr(
            "content.xml", f'<office:spreadsheet><table:table table:name="a">{rows}</table:table></office:spreadsheet>'
        )
    assert sp.load_gas_history(tmp_path / "gas.ods", "t, RH [%]")["relative_humidity"].values == approx((1.02, 0.9))


@pytest.mark.parametrize("table", [dict, pd.DataFrame])
def test_columns_name_a_table_in_memory_for_every_reader(table):
    gas = table({"Zeit [ms]": [0, 2], "Kanal": [1, 2], "Wärme": [300, 320], "Rest": [0, 0]})
    assert temperatures(gas, "t, skip, T, ...") == approx((0, 2e-3, 300, 320))
    with pytest.warns(sp.RangeWarning, match="has the unit 'ms', but is read in s"):
        assert temperatures(gas, "t [s], skip, T, ...") == approx((0, 2, 300, 320))

    run = sp.simulate(DECANE).at([1e-3, 2e-3, 3e-3])
    measured, columns = table({"a": run.time * 1e3, "T": [1, 2, 3], "b": run.diameter * 1e6}), "t [ms], skip, d [um]"
    named = sp.compare(DECANE, {"t": run.time, "d": run.diameter})
    assert str(sp.compare(DECANE, measured, columns=columns)).split()[:20] == str(named).split()[:20]
    found = sp.fit(DECANE.replace({"gas.temperature": 1300}), measured, ["gas.temperature"], columns=columns)
    assert found.case.gas.temperature == approx(DECANE.gas.temperature, rel=1e-3)
