"""Paper and result sheets take every word of their own from the catalogue, when they are made."""

import re
from dataclasses import replace
from gettext import NullTranslations

import openpyxl
import pytest

from mdvrp_desktop import language
from mdvrp_desktop.domain.result import unsolved_result
from mdvrp_desktop.reports.excel import add_result_sheets
from mdvrp_desktop.reports.options import PrintOptions, Watch
from mdvrp_desktop.reports.pages.compose import compose
from mdvrp_desktop.reports.pages.marks import Group, Text
from tests.reports.plans import export_week, week, week_of_orders


class Hushed(NullTranslations):
    """A language that has no letters."""

    def gettext(self, message):
        return " ".join(["#", *re.findall(r"{\w*}", message)])

    def pgettext(self, context, message):
        return self.gettext(message)

    def ngettext(self, singular, plural, count):
        return self.gettext(plural)


def texts(marks):
    for mark in marks:
        if isinstance(mark, Group):
            yield from texts(mark.marks)
        elif isinstance(mark, Text):
            yield mark.text


def words(text):
    return set(re.findall(r"[^\W\d_]{4,}(?![\w…])", text))


@pytest.mark.parametrize("plan", [week_of_orders, export_week, lambda: week(stops=12, left_out=1)])
def test_only_the_planners_words_are_left_in_another_language(qapp, monkeypatch, plan):
    monkeypatch.setattr(language, "_catalogue", lambda code: Hushed() if code == "xx" else NullTranslations())
    problem, made = plan()
    problem = replace(problem, settings=replace(problem.settings, plan_start=None, unit=""))
    book = openpyxl.Workbook()
    with language.speaking("xx"):
        result = unsolved_result(problem, made.plan, "outdated")
        pages = compose(problem, result, PrintOptions(show_costs=True), Watch())
        add_result_sheets(book, problem, result, truck_sheets=True)
    shown = [text for page in pages for text in texts(page.marks)]
    shown += [value for sheet in book for row in sheet.values for value in row if isinstance(value, str)]
    own = [text for place in problem.places for text in (place.name, place.address, place.note)]
    own += [*problem.product_by_name, *(order.note for order in problem.orders)]
    own += [*problem.vehicle_by_id, *(text for order in problem.orders for text in (order.customer, order.destination))]
    own += [name for order in problem.orders for offer in order.offers for name, _ in offer.parts]
    assert words(" ".join(shown)) - words(" ".join(own)) == set()
    assert words(" ".join(shown))
