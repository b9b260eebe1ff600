"""Filters and sort orders, whose criteria count their columns from the left of their range."""

from xml.etree.ElementTree import Element

from mdvrp_desktop.workbook.saving.markup import children, name_of, whole
from mdvrp_desktop.workbook.saving.references import Area, Move, area_of
from mdvrp_desktop.workbook.saving.sheet import Sheet


def move_filter(sheet: Sheet, element: Element, move: Move, new: Area | None = None) -> bool:
    """Move an `autoFilter`, or that of a sheet view, to `new` or wherever its range goes. False if that is gone."""
    if (old := area_of(element.get("ref"))) is None:
        return True
    new = new or area_of(move.area(str(old)))
    had_criteria = _has_criteria(element)
    for parent in list(element.iter()):
        for criterion in [entry for entry in parent if "colId" in entry.attrib]:
            column = move.columns.line(old.columns[0] + whole(criterion.get("colId")))
            if new and column:
                criterion.set("colId", str(column - new.columns[0]))
            else:
                parent.remove(criterion)
    if new:
        element.set("ref", str(new))
        if had_criteria and not _has_criteria(element) and name_of(element) == "autoFilter":
            _show_rows(sheet, new)
    return new is not None


def move_sort(state: Element, move: Move) -> bool:
    """False where nothing is left to sort by."""
    for condition in children(state, "sortCondition"):
        if area := move.area(condition.get("ref", ""), grow=True):
            condition.set("ref", area)
        else:
            state.remove(condition)
    if area := move.area(state.get("ref", ""), grow=True):
        state.set("ref", area)
    return bool(area and children(state, "sortCondition"))


def _has_criteria(element: Element) -> bool:
    return any(len(column) for column in children(element, "filterColumn"))


def _show_rows(sheet: Sheet, area: Area) -> None:
    """No button would be left to bring back the rows that the criteria hid."""
    for number, row in sheet.rows.items():
        if area.rows[0] < number <= area.rows[1]:
            row.attributes.pop("hidden", None)
