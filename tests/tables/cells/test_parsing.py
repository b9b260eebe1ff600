from datetime import date, datetime, time, timedelta
from math import inf, nan

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdvrp_desktop.names import NameIndex
from mdvrp_desktop.tables.cells import Locale, Percent, cell_text, objection, parse_cell
from mdvrp_desktop.tables.cells.term_lists import split_terms
from mdvrp_desktop.tables.schema import ALLOWANCES, CAPACITIES, DEMANDS, DISTANCES, SCHEMA, SETTING_VALUES
from mdvrp_desktop.tables.table import Bad

COLUMNS = {column.name: column for spec in reversed(SCHEMA) for column in spec.columns} | SETTING_VALUES
COLUMNS |= {"Quantity": DEMANDS.wide, "Stock": CAPACITIES.wide, "Leg": DISTANCES.wide, "Tick": ALLOWANCES.wide}


@pytest.mark.parametrize(
    ("column", "typed", "value"),
    [
        *[("Quantity", text, 1250.5) for text in ("1250.5", "1250,5", "1,250.5", "1.250,5", "1 250,50", "1'250.5")],
        *[("Quantity", text, 1250) for text in (" 1250 ", "'1250", "1\u00a0250", "1\u202f250", "1.25E+3", "１２５０")],
        *[("Quantity", text, 12) for text in ("12 pcs", "12 adet", "12 m²", "12 palet", "+12", "012", "12,0", "12.")],
        *[("Quantity", text, -5) for text in ("-5", "−5", "(5)", "5-")],
        ("Quantity", "1.250.000", 1_250_000),
        ("Quantity", "1,25,000", 125_000),
        ("Quantity", "0.125", 0.125),
        ("Quantity", ",5", 0.5),
        ("Quantity", "-", None),
        *[("Fixed cost", text, 1500.5) for text in ("€1,500.50", "1.500,50 TL", "₺ 1500,5", "USD 1500.5", "1500.5$")],
        ("Cost per km", "1,2 €/km", 1.2),
        ("Max km", "500 km", 500),
        ("Max km", "1500 m", 1.5),
        ("Max kg", "24 t", 24_000),
        ("Max hours", "9:30", 9.5),
        ("Max hours", "9 h 30 min", 9.5),
        ("Max hours", timedelta(hours=30), 30),
        ("Service (min)", "1,5 saat", 90),
        ("Service (min)", time(0, 45), 45),
        ("Percent of value", "0,3%", 0.3),
        ("Percent of value", "%0,3", 0.3),
        ("Percent of value", Percent(0.003), 0.3),
        ("Detour factor", Percent(1.3), 1.3),
        ("Detour factor", "1.250", 1.25),
        ("Stock", "Sınırsız", inf),
        ("Leg", "No Road", inf),
        ("Latitude", "40.125", 40.125),
        ("Latitude", "40,125", 40.125),
        ("Latitude", "40°30'36\"N", 40.51),
        ("Latitude", "33.5 S", -33.5),
        ("Longitude", "29.5° E", 29.5),
        ("Longitude", "W 3.5", -3.5),
    ],
)
def test_numbers(column, typed, value):
    assert parse_cell(typed, COLUMNS[column]) == pytest.approx(value)


@pytest.mark.parametrize(
    ("column", "typed", "cause"),
    [
        ("Quantity", "1.250", "could be 1250 or 1.25."),
        ("Quantity", "1,125", "could be 1125 or 1.1250."),
        *[("Quantity", text, "not a number") for text in ("ten", "5k", "5 bin", "1.2.3", "1 2", "10-20", "nan", "inf")],
        ("Quantity", True, "not a number"),
        ("Quantity", "unlimited", "not a number"),
        ("Quantity", "12%", "does not suit"),
        ("Quantity", date(2026, 5, 1), "is a date"),
        ("Count", "-", "not a number"),
        ("Max km", "5 h", "does not suit"),
        ("Service (min)", "30:00", "minutes and seconds"),
        ("Latitude", "29.5 E", "swapped"),
        ("Type", "Deopt", "Depot, Customer or Port"),
        ("Tick", "maybe", "not clearly"),
        ("Tick", "✗", "not clearly"),
        ("Closes", "03/04/2026 10:00", "could be 3 April or 4 March"),
        ("Closes", "03/04", "could be 3 April or 4 March"),
        ("Closes", "8.30", "Type 08:30 or 8.3 h"),
        ("Closes", "31.02.2026", "not a day"),
        ("Closes", "5 March", "no year"),
        ("Closes", "2026-03-05T10:00:00Z", "time zone"),
        ("Latitude", "T1", "Type degrees"),
        ("Closes", "soon", "not a time"),
        ("Plan start", 12.0, "not a date"),
    ],
)
def test_doubtful_cells_are_bad_and_say_why(column, typed, cause):
    cell = parse_cell(typed, COLUMNS[column])
    assert isinstance(cell, Bad)
    assert cause in cell.reason


def test_a_locale_settles_only_what_has_two_readings():
    turkish, american = Locale(",", True), Locale(".", False)
    assert [parse_cell(text, DEMANDS.wide, turkish) for text in ("1.250", "1,250", "2.5")] == [1250, 1.25, 2.5]
    assert [parse_cell(text, DEMANDS.wide, american) for text in ("1.250", "1,250", "2,5")] == [1.25, 1250, 2.5]
    assert parse_cell("03/04/2026", COLUMNS["Closes"], turkish) == datetime(2026, 4, 3)
    assert parse_cell("03/04/2026", COLUMNS["Closes"], american) == datetime(2026, 3, 4)


@pytest.mark.parametrize(
    "typed",
    [
        "2026-03-15 14:30",
        "2026-03-15T14:30:00",
        "2026/3/15 14:30",
        "15.03.2026 14:30",
        "15.3.26 14.30",
        "15/03/2026, 14:30",
        "3/15/2026 2:30 PM",
        "15-Mar-26 14:30",
        "March 15th, 2026 at 2.30pm",
        "15 Mart 2026 Pazar 14:30",
        "Sun 15 Mar 14:30",
        46096 + 14.5 / 24,
    ],
)
def test_dates_as_people_type_them(typed):
    assert parse_cell(typed, COLUMNS["Closes"], Locale(near=datetime(2026, 3, 9))) == datetime(2026, 3, 15, 14, 30)


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        *[(text, time(8, 30)) for text in ("8:30", "08:30:00", "08.30", "0830", "8:30 am", timedelta(hours=8.5))],
        ("5 pm", time(17)),
        ("12 am", time(0)),
        *[(text, 36) for text in ("36", "36 h", "1.5 days")],
        *[(typed, "36:00") for typed in ("36:00", "36:00:00", timedelta(hours=36), datetime(1900, 1, 1, 12))],
        ("8,5", 8.5),
        ("8.25", 8.25),
    ],
)
def test_times_and_hours(typed, value):
    assert parse_cell(typed, COLUMNS["Opens"]) == value


def test_a_date_without_a_year_may_fall_in_the_next():
    assert parse_cell("2 Jan", COLUMNS["Opens"], Locale(near=datetime(2026, 12, 30))) == datetime(2027, 1, 2)


def test_ticks():
    assert all(
        parse_cell(raw, ALLOWANCES.wide) is True for raw in ("x", "X", 1, "1", "Yes", "EVET", "TRUE", True, "✓", "✔️")
    )
    assert all(parse_cell(raw, ALLOWANCES.wide) is None for raw in ("", " ", 0, "no", "HAYIR", "FALSE", False, "-"))


@pytest.mark.parametrize("text", ["FOB/CFR", "fob, c&f", "FOB; CNF", "FOB or C & F", "FOB CFR", "FOB Mersin / CFR"])
def test_terms_in_one_cell(text):
    assert split_terms(text, NameIndex()) == ["FOB", "CFR"]


def test_a_term_of_the_planners_own_stays_whole():
    assert split_terms("Road/rail", NameIndex(["Road/rail"])) == ["Road/rail"]


@pytest.mark.parametrize(
    ("column", "value"), [("Quantity", v) for v in (-1.0, nan, inf, 1e30)] + [("Count", 1.5), ("Capacity", 0.0)]
)
def test_numbers_that_cannot_be_used(column, value):
    assert objection(value, COLUMNS[column])


@given(st.text(max_size=12) | st.text("0123456789.,:/- %°hTam€", max_size=14), st.sampled_from(sorted(COLUMNS)))
def test_any_text_gives_a_cell_that_parses_to_itself(text, name):
    cell = parse_cell(text, COLUMNS[name])
    assert parse_cell(cell, COLUMNS[name]) == cell


@given(
    st.decimals(0, 9999, places=3).map(float),
    st.sampled_from(["Quantity", "Closes"]),
    st.sampled_from([None, ".", ","]),
)
def test_a_cells_text_reads_back(value, name, decimal):
    column, locale = COLUMNS[name], Locale(decimal)
    assert parse_cell(cell_text(value, column, locale), column, locale) == value
