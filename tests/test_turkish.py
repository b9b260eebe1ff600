"""Turkish figures and letters, and how the language is chosen."""

import json
from datetime import datetime

import openpyxl
import pytest

from mdvrp_desktop import language, names
from mdvrp_desktop.cli import main
from mdvrp_desktop.domain import wording
from mdvrp_desktop.domain.entities import Settings
from mdvrp_desktop.geo.town_address import search_address
from mdvrp_desktop.reports import days
from mdvrp_desktop.reports.table import cell_text
from tests.workbook.saving.helpers import make_file, solved_file

MONDAY = Settings(plan_start=datetime(2026, 1, 5, 8))


def figures():
    return [
        wording.amount(1250.5),
        wording.amount(1000),
        wording.amount(0.0004),
        wording.money(-1250.5),
        wording.percent(0.05),
        wording.percent(-0.125, 1),
        wording.moment(0, MONDAY),
        days.day_name(29, MONDAY),
        days.period(0, 24 * 30, MONDAY),
        cell_text(12345.67, "km", MONDAY),
    ]


def test_numbers_and_dates_follow_the_language_of_the_moment():
    with language.speaking("tr"):
        assert figures() == [
            *("1.250,5", "1.000", "0,0004", "-1.250,50", "%5", "-%12,5"),
            *("Pzt 5 Oca 08:00", "3 Şubat 2026 Salı", "5 Oca – 4 Şub 2026", "12.345,7"),
        ]
    assert figures() == [
        *("1,250.5", "1,000", "0.0004", "-1,250.50", "5%", "-12.5%"),
        *("Mon 05 Jan 08:00", "Tuesday 3 February 2026", "5 Jan – 4 Feb 2026", "12,345.7"),
    ]


def test_capitals_keep_the_dot_or_its_absence(turkish):
    assert names.upper("izmir ılgın") == "İZMİR ILGIN"
    assert names.lower("İZMİR ILGIN") == "izmir ılgın"
    assert names.capitalised("işçi") == "İşçi"
    with language.speaking("en"):
        assert (names.upper("invalid"), names.lower("İZMIR")) == ("INVALID", "izmir")


def test_names_sort_by_the_turkish_alphabet_and_numbers_by_size(turkish):
    towns = "C2 C10 Cizre Çan Çorum Dağ Dahi Iğdır ılgın İnegöl izmir Ordu Ödemiş Sivas Şile Uşak Ünye Van"
    backwards = towns.split()[::-1]
    assert " ".join(sorted(backwards, key=names.sort_key)) == towns
    with language.speaking("en"):
        assert sorted(["Cizre", "Çan", "C10", "C2"], key=names.sort_key) == ["C2", "C10", "Çan", "Cizre"]


def test_search_takes_every_i_for_every_other():
    assert {names.plain(text) for text in ("DİYARBAKIR", "Diyarbakır", "DIYARBAKIR", "diyarbakir")} == {"diyarbakir"}


def test_a_towns_country_is_named_in_turkish_and_found_again(turkish):
    town = search_address("Hamburg, Germany").sure
    assert town.label.endswith("Almanya") and search_address(town.label).sure == town


@pytest.fixture
def system(monkeypatch):
    def set_up(**variables):
        monkeypatch.setattr(language.sys, "platform", "linux")
        for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG", language.VARIABLE):
            monkeypatch.setenv(name, variables.get(name, ""))

    return set_up


@pytest.mark.parametrize(
    ("variables", "expected"),
    [
        ({"LANG": "tr_TR.UTF-8"}, "tr"),
        ({"LANG": "tr_TR.UTF-8", "LC_ALL": "C.UTF-8"}, "en"),
        ({"LANG": "tr_TR.UTF-8", "LANGUAGE": "en_GB:tr"}, "en"),
        ({"LANG": "de_DE.UTF-8", "LANGUAGE": "de:tr"}, "tr"),
        ({"LANG": "de_DE.UTF-8"}, "en"),
        ({}, "en"),
    ],
)
def test_the_systems_language(system, variables, expected):
    system(**variables)
    assert language.system_language() == expected


@pytest.mark.parametrize(
    ("variables", "sheet"),
    [
        ({"LANG": "tr_TR.UTF-8"}, "Noktalar"),
        ({"LANG": "tr_TR.UTF-8", language.VARIABLE: "en"}, "Nodes"),
        ({"LANG": "en_GB.UTF-8", language.VARIABLE: "TR"}, "Noktalar"),
    ],
)
def test_a_command_follows_the_system_unless_the_variable_says_otherwise(system, tmp_path, variables, sheet):
    system(**variables)
    assert main(["template", str(tmp_path / "new.xlsx")]) == 0
    assert openpyxl.load_workbook(tmp_path / "new.xlsx").sheetnames[1] == sheet


def shape(value):
    """All but the sentences."""
    if isinstance(value, dict):
        return {key: shape(each) for key, each in value.items() if key not in ("message", "problems", "assumes")}
    return list(map(shape, value)) if isinstance(value, list) else value


def test_json_is_english_on_a_turkish_system_and_keeps_its_keys_when_turkish_is_forced(system, tmp_path, capfd):
    faulty = make_file(tmp_path / "faulty.xlsx", {"Vehicles": [["ID", "Capacity"], ["Truck", "many"]]})
    solved = solved_file(tmp_path / "solved.xlsx")

    def answers(**variables):
        system(**variables)
        return [(main(["check", str(path), "--json"]), json.loads(capfd.readouterr().out)) for path in (faulty, solved)]

    english, turkish = answers(), answers(**{language.VARIABLE: "tr"})
    assert answers(LANG="tr_TR.UTF-8") == english != turkish
    assert [(status, shape(answer)) for status, answer in turkish] == [(s, shape(answer)) for s, answer in english]
