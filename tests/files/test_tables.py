"""Tables, as labs, spreadsheets and CFD codes write them."""

import random
import warnings
from pathlib import Path

import cantera
import numpy as np
import openpyxl
import pytest
from pytest import approx

import spalding as sp
from spalding.files.cases import CaseFile
from spalding.sweeps.files import read_rows

HISTORY = "t [µs],T (°C),u\n0,100.5,1\n1500,1226.85,2.25\n"


def told(read, *arguments):
    """What a reader returns, and what it warns of."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", sp.RangeWarning)
        result = read(*arguments)
    said = [str(warning.message) for warning in caught if warning.category is sp.RangeWarning]
    assert len(said) <= 1
    return result, "".join(said)


def save_workbook(path, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize(
    "text",
    [
        "t [µs];T (°C);u\n0;100,5;1\n1500;1226,85;2,25\n",
        "Probe 7, time and temperature\n\n" + HISTORY.replace("\n", "\n,,\n"),
        " T [US] , T (°C) , U \n 0 , 100.5 , 1 \n1500,1226.85,2.25",
        "# time_ms\ttemperature_K\tvelocity_m_per_s\n0\t373.65\t1\n# a note\n1.5\t1500\t2.25\n",
        "t T u\n0   373.65 1\n0.0015  1500 2.25\n",
        "\tt\tT\tu\n0\t0\t373.65\t1\n1\t0.0015\t1500\t2.25\n",
        "t\t\tT\t\tu\n0\t373.65\t1\n0.0015\t1500\t2.25\n",
        "t, T, u, \n0, 373.65, 1, \n0.0015, 1500, 2.25, \n",
        't,T,u,notes\n0,373.65,1,"cold, still\n"\n0.0015,1500,2.25,"hot;\n"\n',
        'notes,t,T,u\n"\ncold, still",0,373.65,1\n,0.0015,1500,2.25\n',
        'sep=,\n,u,T,t,Remarks\n0,1 m/s,"100,5 °C",0 ms,cold\n1,2.25,1500,1.5 ms,\n',
    ],
)
def test_tables_as_people_save_them(write, text):
    history = sp.load_gas_history(write("gas.csv", text))
    assert history["velocity"].points == approx((0, 1.5e-3))
    assert history["temperature"].values + history["velocity"].values == approx((373.65, 1500, 1, 2.25))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HISTORY.replace("2.25", "nan"), "line 3: u: .*finite"),
        (HISTORY.replace("\n0,", "\n#DIV/0!,"), "line 2: .*finite"),
        (HISTORY.replace("2.25", "2,25"), "line 3: .*decimal commas"),
        (HISTORY.replace(",2.25", ""), "line 3: u: is empty"),
        (HISTORY.replace("1500", "0"), "line 3: .*later"),
        ("t,velocty\n0,1\n1,2\n", "line 1: .*Did you mean 'velocity'"),
        (HISTORY.replace("2.25", "20.5-"), "line 3: u: got '20.5-'"),
        (HISTORY.replace("2.25", "1e999"), "line 3: u: .*finite"),
        (HISTORY.replace("2.25", "9" * 8000), "line 3: u: .*finite"),
        (HISTORY.replace("2.25", '"1 500"'), "line 3: u: .*thousands"),
        (HISTORY.replace("2.25", "2 K"), "line 3: u: .*not a unit of velocity"),
        ("t,T\nms,furlong\n0,400\n1,900\n", "not a unit of temperature"),
        ("t,Y\ns,mol/mol\n0,0.1\n1,0.2\n", "mole fraction"),
        ("t,T,u_x\n0,400,1\n1,900,2\n", "give either velocity"),
        ("t,y\n0,0.1\n1,0.2\n", "mass fraction is headed 'Y'"),
        ("t   T   u\n0   400   1\n1   900.125\n", "line 3: has 2 of 3 cells"),
        ('VARIABLES = "t" "T"\nZONE I=2, DATAPACKING=BLOCK\n0 1\n400 900\n', "in blocks"),
        ("# Probe 0 (0 0 0)\n#  Time  0\n0 400\n1 900\n", "columns="),
        ("t,T" + "," * 4000 + "\n" + ",\n" * 4000, "no rows"),
        ("PK\x03\x04 and no more", "cannot be read as a workbook"),
        (HISTORY.replace(",u", ",u [K]"), "line 1: .*not a unit of velocity"),
        (HISTORY.replace(",u", ",temperature"), "line 1: .*both give temperature"),
        ("t;T\n0;1.500\n0,5;900\n", "line 2: .*ambiguous"),
        ("t;T\n0;1,500\n1;900\n", "line 2: .*ambiguous"),
        ("t,T\n0,25\n1,900\n", "line 2: T: got 25"),
        ("0,300\n1,900\n", "no header.*columns="),
        (HISTORY + HISTORY, "line 4: .*finite"),
    ],
    ids=lambda text: text[-30:],
)
def test_bad_tables(write, text, message):
    with pytest.raises(sp.CaseError, match=f"gas.csv.*{message}"):
        sp.load_gas_history(write("gas.csv", text))


def test_a_history_of_vectors(write):
    history = sp.load_gas_history(write("gas.csv", "t,u_x,u_y\n0,1,2\n1,3,4\n"))
    assert history["velocity"](0.5) == approx(np.array([2, 3]))


def test_sweep_rows(write):
    rows = read_rows(write("rows.csv", "Liquid;d [um];Gas Temperature (C);model.drag\nwater;12,5;100;stokes\n"))
    assert {name: values[0] for name, values in rows.items()} == approx(
        {"droplet.liquid": "water", "droplet.diameter": 12.5e-6, "gas.temperature": 373.15, "model.drag": "stokes"}
    )
    with pytest.raises(sp.CaseError, match=r"could be droplet\.temperature or gas\.temperature"):
        read_rows(write("rows.csv", "d,T (K)\n1e-5,300\n"))


PROBE = "# Probe 0 (0 0 0)\n# Probe 1 (0 0 1)\n#  Probe  0  1\n#  Time\n"


@pytest.mark.parametrize(
    ("text", "columns", "note"),
    [
        ("ms,C\nTime,temperature\n0,400\n2,900\n", None, ""),
        ("t,T\n[ms],(°C)\n0,400\n2,900\n", None, ""),
        ("time,T\n#ms,degC\n0,400\n2,900\n", None, ""),
        ("# Units: ms, degC\n\nt T\n0 400\n2 900\n", None, ""),
        ("# time in ms\n# temperature in degC\nt,T\n0,400\n2,900\n", None, ""),
        ("t [ms],T [C]\n# time, temperature\n0,400\n2,900\n", None, ""),
        ("# t [ms], T [C]\n0 400\n2 900\n", None, ""),
        ("% t/ms T/°C\n0\t400\n2\t900\n", None, ""),
        ("t [ms] T [C]\n------ -----\n0 400\n2 900\n", None, ""),
        ("Time (ms) Gas Temperature (C)\n0 4D2\n2 0.9d+3\n", None, ""),
        ('"Time\n(ms)","Air temp., °C"\n0,400\n2,900\n', None, ""),
        ("t,T\n1.0-100,673.15\n0.002,1173.15\n", None, ""),
        ('t [ms],T [C],notes\n0,400,"two\nlines"\n2,900,\n', None, ""),
        ('s,C,kW\nTime,"TEMP","HRR"\n 0.0E+000, 4.0E+002, 1\n 2.0E-003, 9.0E+002, 2\n', None, "'HRR' is skipped"),
        ('s,C\nTime,"TC1"\n0,400\n0.002,900\n', "t, T", ""),
        (
            '"a-rfile"\n"Time Step" "temperature etc.."\n("Time Step" "temperature" "flow-time")\n'
            "0 673.15 0\n1 1173.15 0.002\n",
            None,
            "'Time Step' is skipped",
        ),
        (
            '(title "T")\n(labels "Time" "Static Temperature")\n\n((xy/key/label "p")\n0\t673.15\n0.002\t1173.15\n)',
            None,
            "",
        ),
        ('TITLE = "a"\nVARIABLES = "t [ms]",\n"T [C]"\nZONE T="a"\n I=2, F=POINT\n0 400\n2 900\n', None, ""),
        (PROBE + "0  300  673.15\n0.002  300  1173.15\n", ["t", "skip", "T"], ""),
        (PROBE + "0  673.15  300\n0.002  1173.15  300\n", "t, T, ...", ""),
        ("0,0;400\n2,0;900\n", "t (ms), T (C)", ""),
        ("Zeit [ms],Temperatur [°C]\n0,400\n2,900\n", "t,T", ""),
        ("t [s],T\n0,400\n2,900\n", "t [ms], T [C]", "line 1 has the unit 's'"),
        ("-1,oops\n0,400\n2,900\n", "t [ms], T [C]", "1 row is skipped above the table"),
        ("t [ms],T [C]\n#s,C\n0,400\n2,900\n", None, "line 2 has the unit 's'"),
        ("Logged in Celsius, 5 ms apart\nt [ms],T\n0,673.15\n2,1173.15\n", None, "line 1 has the unit 'Celsius'"),
        ("t,T\n0,300\n1,310\nt [ms],T [C]\n0,400\n2,900\n", None, "2 rows are skipped above the table"),
        ("t [ms],T [C]\n0,400\n#1,600\n# a note\n2,900\n", None, "1 row is skipped for a leading '#' (line 3)"),
        ("t [ms],T [C]\n0,400\n1,#N/A\nNaN,500\n2,900\n", None, "2 rows are left out of temperature"),
        ("t [ms],T [C],velocty\n0,400,1\n2,900,1\n", None, "Did you mean 'velocity'"),
        ("t [ms],T [C],y\n0,400,0.1\n2,900,0.2\n", None, "'y' is skipped"),
        ("t [ms],X,Y,T [C]\n0,0,0.1,400\n2,0,0.2,900\n", None, "'Y' is skipped"),
        ("s,Celcius\nt,T\n0,673.15\n0.002,1173.15\n", None, "line 1 has the unit 'Celcius'"),
        ("a,b [px]\n0,673.15\n0.002,1173.15\n", "t, T", "line 1 has the unit 'px'"),
        ("t    id    T\nms         C\n0    a     400\n2    b     900\n", None, ""),
        ("t [ms],T [C],T_f\n0,400,1\n2,900,1\n", None, "'T_f' is skipped"),
        ("id,t [ms],T [C]\na,0,400\nTotal,2,900\n", None, "labelled as a total"),
        ("t [ms],T [C]\n-,[-]\n0,400\n2,900\n", None, ""),
        ("t [ms],T [C],T min\n0,400,1\n2,900,1\n", None, "'T min' is skipped"),
    ],
)
def test_each_row_and_unit_is_used_or_the_user_is_told(write, text, columns, note):
    history, said = told(sp.load_gas_history, write("gas.csv", text), columns)
    assert list(history) == ["temperature"]
    assert history["temperature"].points + history["temperature"].values == approx((0, 2e-3, 673.15, 1173.15))
    assert note in said if note else not said


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ('"Time","U:0","U:1","U:2","U_Magnitude","Points:0"\n0,1,2,3,3.7,0\n1,4,5,6,8.8,0\n', None),
        ("t u v w\n0 1 2 3\n1 4 5 6\n", None),
        ('s,m/s,m/s,m/s\nTime,"U-VEL","V-VEL","W-VEL"\n0,1,2,3\n1,4,5,6\n', None),
        (PROBE + "0  (0 0 0)  (100 200 300)\n1  (0 0 0)  (400 500 600)\n", "t, skip, U [cm/s]"),
        (PROBE + "0  (1 2 3)  (0 0 0)\n1  (4 5 6)  (0 0 0)\n", "t, u_x, u_y, u_z, ..."),
    ],
)
def test_vectors_as_cfd_codes_write_them(write, text, columns):
    history = sp.load_gas_history(write("U", text), columns)
    assert np.array(history["velocity"].values) == approx(np.array([[1, 2, 3], [4, 5, 6]]))


@pytest.mark.parametrize(
    "text",
    [
        't,T,notes\n0,500,\n1,600,"flame\n2,1500,\n3,700,\n',
        't,T,notes\n0,500,hot\n1,600,"\n2,1500,"\n3,700,"\n',
        't,T,notes\n0,500,"a\n1,600,\n2,1500,2"\n3,700,"b, c"\n',
        'label,notes,t,T\na,b,0,500\n",",1,600\n",",2,1500\n",c,3,700\n',
        't T notes\n0 500 hot\n1 600 "\n2 1500 "\n3 700\n',
    ],
)
def test_stray_quotes_hide_no_rows(write, text):
    history, said = told(sp.load_gas_history, write("gas.csv", text))
    assert (history["temperature"].values, said) == ((500, 600, 1500, 700), "")


def test_a_blank_cell_among_aligned_ones(write):
    text = "t[ms]  u[m/s]  T[K]\n0.5    51.5    320\n2.25           335\n4.5    30.5    338\n"
    history, said = told(sp.load_gas_history, write("gas.dat", text))
    assert (history["velocity"].values, history["temperature"].values) == ((51.5, 30.5), (320, 335, 338))
    assert "1 row is left out of velocity for a missing value (line 3)" in said


def test_numbered_and_commented_sweep_rows(write):
    rows, said = told(read_rows, write("rows.csv", "case,Initial diameter [um]\n1,40\n#2,50\n#3,60\n# 4,70\n"))
    assert rows["droplet.diameter"] == approx([40e-6, 50e-6, 60e-6])
    assert "1 row is skipped for a leading '#' (line 5)" in said


@pytest.mark.parametrize(
    ("text", "columns", "message"),
    [
        ("d,colour\n1e-5,red\n", None, "line 1: unknown column 'colour'"),
        ("d,T_gas\n1e-5,NaN\n", None, "line 2: T_gas: got 'NaN'"),
        ("1e-5,400\n", "d, Tgass", "columns: unknown column 'Tgass'"),
        ("1e-5,400\n", "d", "line 1: .*'skip'"),
        ("1e-5,400\n", "d, T_gas, p", "no row that fits the 3 columns"),
        ("1e-5,400\n", 2, "columns: .*list of headings"),
    ],
)
def test_bad_sweep_rows(write, text, columns, message):
    with pytest.raises(sp.CaseError, match=f"rows.csv.*{message}"):
        read_rows(write("rows.csv", text), columns)


def test_a_workbook(tmp_path):
    path = save_workbook(tmp_path / "gas.xlsx", [[], [None, "t", "T"], [None, 0, 400.125], [None, 1, "hot"]])
    with pytest.raises(sp.CaseError, match=r"gas\.xlsx, line 4: T: got 'hot'"):
        sp.load_gas_history(path)
    book = openpyxl.load_workbook(path)
    book.active["C4"], book.active["D2"], book.active["D3"], book.active["D4"] = 900, "RH [%]", 0.4, 0.5
    book.create_sheet("More")
    book.save(path)
    history, said = told(sp.load_gas_history, path)
    assert history["temperature"].values == (400.125, 900)
    assert "first of 2 sheets" in said
    assert history["relative_humidity"].values == approx((0.004, 0.005))  # as the cells show
    book.active["XFD1048576"] = 1
    book.save(path)
    with pytest.raises(sp.CaseError, match="cannot be read as a workbook"):
        sp.load_gas_history(path)


def test_a_case_file_names_the_columns_and_lists_its_sources(write, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    probe, case = (
        write("probe.dat", "0 1 400\n2 1 900\n"),
        "droplet: {liquid: water, diameter: 1e-4, temperature: 300}\n",
    )
    file = CaseFile(write("case.yaml", case + "gas: {history: {File: ~/probe.dat, Columns: [t (ms), skip, T]}}"))
    assert file.case.gas.temperature(1e-3) == approx(650)
    assert file.sources == [tmp_path / "case.yaml", probe]
    with pytest.raises(sp.CaseError, match=r"case\.yaml, line 2: gas\.history: needs a file"):
        CaseFile(write("case.yaml", case + "gas: {history: {columns: [t, T]}}"))


def test_a_mechanism_is_among_the_sources(write):
    mechanism = write("gases.yaml", (Path(cantera.__file__).parent / "data" / "air.yaml").read_text("utf-8"))
    case = "droplet: {liquid: water, diameter: 1e-4, temperature: 300}\ngas: {temperature: 400, mechanism: gases.yaml}"
    assert CaseFile(write("case.yaml", case)).sources[1:] == [mechanism.resolve()]


# For each field: its headings, its units with their scale and offset to SI, and the range of its values in SI.
FIELDS = {
    "time": (["t", "Time", "flow-time", "Elapsed time"], {"s": (1, 0), "ms": (1e-3, 0), "µs": (1e-6, 0)}, (0, 0.01)),
    "temperature": (["T", "Gas Temperature", "temp"], {"K": (1, 0), "°C": (1, 273.15), "C": (1, 273.15)}, (300, 2000)),
    "velocity": (["u", "Velocity Magnitude", "Air speed"], {"m/s": (1, 0), "cm/s": (0.01, 0)}, (-30, 30)),
    "relative_humidity": (["RH", "Relative humidity"], {"-": (1, 0), "%": (0.01, 0)}, (0.1, 0.9)),
}


def random_table(rng, folder):
    """A file in a random mixture of forms, the `columns` that it needs, its values, and whether it merits a note."""
    layout = rng.choice([",", ", ", ";", "\t", "|", " ", "aligned"] * 4 + ["workbook"])
    place = rng.choice(["heading", "above", "below", "comment", "cells", "columns"])
    place = "heading" if place == "cells" and layout in (" ", "aligned") else place
    style = rng.choice(["{:.9e}", "{:.9E}", "{:.9f}", "{:+.9e}"])
    letter, mark = rng.choice("ED"), rng.choice(".,") if layout in (";", "\t", " ") else "."
    brackets = rng.choice(["[{}]", "({})"] + ["{}"] * (place not in ("heading", "columns")))
    missing = rng.choice(["NaN", "#N/A", "NA", "-"] + [""] * (layout != " "))
    count, values, columns, noted = rng.randint(4, 9), {}, [], False
    for name in ["time", *rng.sample(list(FIELDS)[1:], rng.randint(1, 3))]:
        headings, choices, span = FIELDS[name]
        unit, (scale, offset) = rng.choice(list(choices.items()))
        values[name] = np.sort([rng.uniform(*span) for _ in range(count)])
        cells = [style.format((v - offset) / scale).replace("E", letter).replace(".", mark) for v in values[name]]
        cells = [f"{cell} {unit}" for cell in cells] if place == "cells" and unit != "-" else cells
        if name != "time" and rng.random() < 0.3:
            row = rng.randrange(count)
            cells[row], values[name][row], noted = missing, np.nan, True
        columns.append([rng.choice(headings), brackets.format(unit), *cells])
    if rng.random() < 0.3:
        columns.append(["notes", "-", *(rng.choice(["ok", '"', '"odd', "#3"]) for _ in range(count))])
    elif rng.random() < 0.3:
        columns.append(["skip" if place == "columns" else "p", brackets.format("Pa"), *["101325"] * count])
        noted |= place != "columns"
    first, rest = columns[:1], columns[1:]
    columns = first + rng.sample(rest, len(rest)) if columns[-1][0] == "notes" else rng.sample(columns, len(columns))

    names, unit_row, *rows = map(list, zip(*columns, strict=True))
    with_units = [name if name in ("notes", "skip") else f"{name} {u}" for name, u in zip(names, unit_row, strict=True)]
    comment = [f"#{unit_row[0]}", *unit_row[1:]]
    top = {
        "heading": [with_units],
        "above": [unit_row, names],
        "below": [names, unit_row],
        "comment": rng.sample([names, comment], 2),
        "cells": [names],
        "columns": [],
    }[place]
    if layout == "workbook":
        path = save_workbook(folder / "gas.xlsx", top + rows)
    else:
        pad = rng.choice([str.ljust, str.rjust])
        lines = ["".join(pad(c, 30) for c in row) if layout == "aligned" else layout.join(row) for row in top + rows]
        lines.insert(rng.randint(len(top), len(lines)), rng.choice(["", "# checked"]))
        title = rng.choice([[], ["Probe 7 of the second run", ""], ["# made by a logger"]])
        path = folder / "gas.txt"
        path.write_bytes(
            rng.choice(["\n", "\r\n"]).join(title + lines).encode(rng.choice(["utf-8", "utf-16", "cp1252"]))
        )
    return path, with_units if place == "columns" else None, values, noted


def test_random_mixtures_of_forms_are_read_back(tmp_path):
    for seed in range(300):
        path, columns, values, noted = random_table(random.Random(seed), tmp_path)
        history, said = told(sp.load_gas_history, path, columns)
        time = values.pop("time")
        assert (history.keys(), bool(said)) == (values.keys(), noted), (seed, said)
        for name, expected in values.items():
            given = ~np.isnan(expected)
            assert history[name].points == approx(time[given], abs=1e-9), seed
            assert history[name].values == approx(expected[given], rel=1e-8, abs=1e-9), seed


def test_a_word_in_a_title_is_not_taken_for_years(write):
    history = sp.load_gas_history(write("v.txt", "VARIABLES = a\nt T\n0 300\n1 400\n"))
    assert history["temperature"].points == (0, 1)
