"""The largest inputs that are taken. Past them, a file is refused before it can fill the memory."""

from mdvrp_desktop.domain.wording import amount
from mdvrp_desktop.language import tr
from mdvrp_desktop.tables.faults import address

MOST_NODES = 6_000
MOST_PRODUCTS = 500
MOST_CELLS = 10_000_000
"""In one sheet, counted from A1 to the last row and column that hold anything."""
MOST_ROWS = MOST_CELLS // 3
"""More than Excel has, since a CSV file may give a whole matrix as From, To and Km."""
MOST_COLUMNS = 16_384
MOST_CELLS_IN_FILE = 25_000_000
MOST_SHEETS = 10_000
MOST_CHARACTERS = 32_767
"""In one cell, as in Excel."""
MOST_BYTES = 500_000_000
"""Of a file, once unpacked."""
MOST_CSV_BYTES = 200_000_000


def size_refusal(sheet: str, height: int, width: int) -> str:
    """Why a sheet of this extent cannot be read; empty if it can."""
    if height * width > MOST_CELLS:
        message = tr(
            "The sheet “{sheet}” reaches to cell {cell}, which makes {count} cells; the limit is {cells}. "
            "Delete any stray cells far below or to the right of the table."
        )
    elif height > MOST_ROWS or width > MOST_COLUMNS:
        message = tr(
            "The sheet “{sheet}” reaches to cell {cell}; the limit is {rows} rows and {columns} columns. "
            "Delete any stray cells far below or to the right of the table."
        )
    else:
        return ""
    limits = {"cells": amount(MOST_CELLS), "rows": amount(MOST_ROWS), "columns": amount(MOST_COLUMNS)}
    return message.format(sheet=sheet, cell=address(height - 1, width - 1), count=amount(height * width), **limits)


def count_refusal(nodes: int = 0, products: int = 0) -> str:
    if nodes > MOST_NODES:
        message = tr("There are {count} nodes, and the limit is {limit}. Split the plan by region or by day.")
        return message.format(count=amount(nodes), limit=amount(MOST_NODES))
    if products > MOST_PRODUCTS:
        message = tr("There are {count} products, and the limit is {limit}. Group similar products.")
        return message.format(count=amount(products), limit=amount(MOST_PRODUCTS))
    return ""
