from dataclasses import replace

from mdvrp_desktop.tables.table import Tables
from mdvrp_desktop.workbook.importing import guessed_request, read_sheets, run_import
from tests.workbook.importing.exports import written
from tests.workbook.sheets import grid


def request_for(sheets, tables=None, **options):
    """`sheets` are rows by name, or the rows of one sheet without a telling name."""
    named = sheets if isinstance(sheets, dict) else {"Sheet1": sheets}
    request = guessed_request([(name, grid(rows, name)) for name, rows in named.items()], tables or Tables())
    return replace(request, **options)


def imported(sheets, tables=None, **options):
    return run_import(request_for(sheets, tables, **options))


def corrected(request, index=0, **changes):
    return request.with_mapping(index, replace(request.sheets[index].mapping, **changes))


def file_request(folder, files):
    return guessed_request(read_sheets(written(folder, files)), Tables())


def rows_of(tables, name, *columns):
    table = tables[name]
    at = [[heading.name for heading in table.headings].index(column) for column in columns]
    return [tuple(row.cells[column] for column in at) for row in table.rows]


def said(review):
    lines = [line for account in review.accounts for line in (account.summary, *account.details)]
    return "\n".join([*lines, *review.notes, *map(str, review.problems)])
