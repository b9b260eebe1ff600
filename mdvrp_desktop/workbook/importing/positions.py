"""Locates the towns of places that come without coordinates, and asks once about each that is in doubt."""

from collections.abc import Collection, Mapping

from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.geo.town_address import search_address
from mdvrp_desktop.geo.towns import Town
from mdvrp_desktop.language import tr, trn
from mdvrp_desktop.names import quoted
from mdvrp_desktop.tables import schema
from mdvrp_desktop.tables.cells import raw_text
from mdvrp_desktop.tables.columns import Entity
from mdvrp_desktop.tables.locating import Located, locate_nodes, with_positions
from mdvrp_desktop.tables.references import index_of
from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.workbook.importing.review import Question, Topic, some

_MOST_QUESTIONS = 12


def with_towns(
    tables: Tables, touched: Collection[str], answers: Mapping[str, str], notes: list[str], questions: list[Question]
) -> Tables:
    """`touched` are the IDs of the places that the import has named."""
    nodes, index = tables[schema.NODES], index_of(tables, Entity.NODE)
    if nodes.is_used(schema.NODES.index("X")):
        return tables
    ids, types = [raw_text(id_).strip() for id_ in nodes.values("ID")], nodes.values("Type")
    ordering = {index.find(raw_text(cell)) for cell in tables[schema.DEMANDS].values("Customer")}
    has_distances = not (tables[schema.DISTANCES].is_empty and tables[schema.ROADS].is_empty)
    towns: dict[int, Town] = {}
    doubts: dict[str, list[Located]] = {}
    for found in (found for found in locate_nodes(tables) if ids[found.row] in touched):
        if found.sure:
            towns[found.row] = found.sure
        elif not has_distances and (types[found.row] != schema.CUSTOMER or ids[found.row] in ordering or not ordering):
            doubts.setdefault(found.address or found.name, []).append(found)
    unasked = []
    for at, (text, places) in enumerate(doubts.items()):
        question, town = _question(text, places, answers.get(text))
        towns |= {found.row: town for found in places if town}
        if at < _MOST_QUESTIONS:
            questions.append(question)
        elif town:
            unasked.append(f"{text} → {town.label}")
    if unasked:
        notes.append(tr("Also in doubt, and taken for the likeliest town: {towns}.").format(towns=some(unasked, 40)))
    if towns:
        sentence = trn(
            "{count} place is put at the centre of its town.",
            "{count} places are put at the centres of their towns.",
            len(towns),
        )
        notes.append(sentence.format(count=amount(len(towns))))
    return with_positions(tables, towns) if towns else tables


def _question(text: str, places: list[Located], answer: str | None) -> tuple[Question, Town | None]:
    """A town in a company's name is offered, and never assumed."""
    first = places[0]
    by_label = {town.label: town for town in reversed(first.candidates)}
    if answer is None:
        answer = first.candidates[0].label if first.candidates and search_address(first.address).candidates else ""
    typed = search_address(answer)
    town = by_label.get(answer) or typed.sure or next(iter(typed.candidates), None)
    labels = dict.fromkeys(each.label for each in (*filter(None, [town]), *first.candidates, *typed.candidates))
    choices = (*((label, label) for label in labels), ("", ""))
    if first.address:
        wording = tr("Where is {address}, for {places}?").format(
            address=quoted(text), places=some((p.name for p in places), 2)
        )
    else:
        wording = tr("In which town is {place}?").format(place=quoted(text))
    return Question(Topic.TOWN, text, wording, choices, town.label if town else ""), town
