from random import Random

import pytest

from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import parse_cell
from mdvrp_desktop.tables.cells.hours import ALL_DAY, DAY, EXAMPLE, Span, hours_text, read_hours, weekly_windows

HOURS = schema.NODES.columns[schema.NODES.index("Hours")]
SPELLINGS = {
    "Mon-Fri 08:00-18:00": [
        *("Pzt-Cum 08:00-18:00", "PAZARTESİ – CUMA 08.00 – 18.00", "Hafta içi 8-18", "Mo-Fr 0800-1800"),
        *("Monday to Friday, 8am to 6pm", "8-18 weekdays", "Pt,Sa,Ça,Pe,Cu 8-18", "08:00-18:00, Mon-Fri"),
        *("Mon-Fri: 8-18; Sat-Sun closed", "8-18, hafta sonu kapalı", "daily 8-18 except Sat, Sun"),
        *("Hafta içi 08:00 ile 18:00 arası", "Mon-Fri 8-18, Sat & Sun closed", "8-18 (closed on weekends)"),
    ],
    EXAMPLE: [
        "Pzt-Cum 08:00-12:00 / 13:00-17:00, Cmt 08:00-13:00",
        "Mon-Fri 8-12 and 1-5pm\nSat 8-13\nSun closed",
        "Mon-Fri 8-17 lunch 12-13; Sat 8-13",
        "Mon-Fri 8-17 (lunch 12-13); Sat 8-13",
        "Hafta içi 8-17, 12-13 kapalı; Cumartesi 8-13",
        "8-12, 13-17 Mo-Fr, 8-13 Sa",
        "Mon-Fri 8-12; 13-17; Sat 8-13",
    ],
    "Mon-Fri 08:00-18:00; Sat 08:00-13:00": ["Mon-Sat 8-18; Sat 8-13", "Mon-Fri 8-18 Sat 8-13"],
    "08:00-12:00, 13:00-17:00": ["08:00-17:00, öğle arası 12:00-13:00", "her gün 8-17 closed 12-13"],
    "22:00-05:00": ["10pm-5am", "22:00-29:00"],
    "Mon, Wed, Fri 09:00-16:30": ["Mon/Wed/Fri 9-16:30", "Pzt, Çar ve Cum 9.00-16.30"],
    "Mon, Sat-Sun 09:00-24:00": ["Sat-Mon 09:00-00:00"],
    "Mon-Sat 24 hours": ["Pazar kapalı", "Pzt-Cmt 24 saat", "7/24, Pazar hariç", "Mon-Sat"],
    "24 hours": ["24/7", "always open", "24h"],
}


@pytest.mark.parametrize(("typed", "meant"), [(typed, meant) for meant, each in SPELLINGS.items() for typed in each])
def test_hours_are_read_as_people_write_them(typed, meant):
    assert parse_cell(typed, HOURS) == (typed if typed != hours_text(read_hours(typed), "tr") else meant)
    assert hours_text(read_hours(typed)) == meant


@pytest.mark.parametrize(
    "typed", ["9-5", "9:00-5:00", "08:00", 8.0, "closed", "Mon-Fry 8-17", "25:00-26:00", "8-17 lunch", "mornings", ","]
)
def test_bad_hours_give_an_example(typed):
    assert parse_cell(typed, HOURS).reason.endswith(f"Type hours such as {EXAMPLE}.")


def test_a_night_runs_into_the_next_day_and_midnight_closes_nothing_that_is_open_all_day():
    assert weekly_windows(read_hours("Sun 22:00-05:00; Tue 08:30-12:00")) == ((32.5, 36), (166, 173))
    assert weekly_windows(read_hours("Wed closed")) == ((72, 216),)
    assert weekly_windows(read_hours("7/24")) == ()


def test_any_week_is_read_back_from_its_text():
    random = Random(1)

    def day():
        start, gap, end = sorted(random.sample(range(0, DAY, 15), 3))
        return random.choice([(), (ALL_DAY,), (Span(end, start + DAY),), (Span(start, gap), Span(end, DAY))])

    for _ in range(300):
        kinds = [day() for _ in range(3)]
        days = tuple(random.choice(kinds) for _ in range(7))
        assert not any(days) or read_hours(hours_text(days)) == days
