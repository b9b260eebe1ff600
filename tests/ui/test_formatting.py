from datetime import datetime

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtGui import QTextDocumentFragment

from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.ui import formatting


@pytest.mark.parametrize(("locale", "expected"), [("en_GB", "1,250.5"), ("tr_TR", "1.250,5"), ("C", "1,250.5")])
def test_numbers_follow_the_locale(locale, expected):
    QLocale.setDefault(QLocale(locale))
    assert formatting.number(1250.5) == expected


def test_trimming_spares_whole_numbers_and_no_zero_is_negative():
    assert [formatting.number(value) for value in (100, 0, -0.001)] == ["100", "0", "0"]


def test_money_keeps_its_cents_and_can_show_a_rise():
    assert formatting.money(12, "EUR", signed=True).split() == ["+12.00", "EUR"]


def test_times_are_clock_times_only_with_a_plan_start():
    assert formatting.clock(25.5, Settings()) == "25:30 h"
    assert formatting.clock(25.5, Settings(plan_start=datetime(2026, 3, 2, 8))) == "Tue 3 Mar 09:30"


def test_markup_in_a_tooltip_stays_text():
    assert QTextDocumentFragment.fromHtml(formatting.tooltip("<b>A & B</b>")).toPlainText() == "<b>A & B</b>"
