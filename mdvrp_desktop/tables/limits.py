"""The largest inputs that are taken. Past them, a file is refused before it can fill the memory."""

from mdvrp_desktop.tables.faults import address

MOST_NODES = 6_000
MOST_PRODUCTS = 500
MOST_CELLS = 10_000_000
"""In one sheet, counted from A1 to the last row and column that hold anything."""
MOST_CELLS_IN_FILE = 25_000_000
MOST_BYTES = 500_000_000
"""Of a file, once unpacked."""


def size_refusal(sheet: str, height: int, width: int) -> str:
    """Why a sheet of this extent cannot be read; empty if it can."""
    if height * width <= MOST_CELLS:
        return ""
    return (
        f"The sheet “{sheet}” reaches to cell {address(height - 1, width - 1)}, which makes {height * width:,} cells; "
        f"the limit is {MOST_CELLS:,}. Delete any stray cells far below or to the right of the table."
    )


def count_refusal(nodes: int = 0, products: int = 0) -> str:
    if nodes > MOST_NODES:
        return f"There are {nodes:,} nodes, and the limit is {MOST_NODES:,}. Split the plan by region or by day."
    if products > MOST_PRODUCTS:
        return f"There are {products:,} products, and the limit is {MOST_PRODUCTS:,}. Group similar products."
    return ""
