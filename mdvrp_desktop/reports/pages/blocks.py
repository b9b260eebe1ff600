"""Turns a sheet's blocks into chunks of a given width."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mdvrp_desktop.language import tr
from mdvrp_desktop.reports.pages.flow import Band, Chunk, height_of, side_by_side
from mdvrp_desktop.reports.pages.grid import BASELINE, LEADING, GridLayout
from mdvrp_desktop.reports.pages.marks import Group, Mark, Text, dotted_line
from mdvrp_desktop.reports.pages.route_map import MapMaker
from mdvrp_desktop.reports.pages.typeface import SETTINGS, Typeface
from mdvrp_desktop.reports.sheets.content import Block, Figures, Grid, Sentences, Style, WithMap

_GAP = 9.0
_GUTTER = 14.0


class BlockLayout:
    def __init__(self, typeface: Typeface, maps: MapMaker) -> None:
        self._typeface, self._maps = typeface, maps

    def chunks(self, blocks: Sequence[Block], width: float) -> list[Chunk]:
        """With a gap above each block. A block with nothing to say takes no room."""
        chunks: list[Chunk] = []
        for block in blocks:
            if own := list(self._block(block, width, blocks)):
                first = own[0]
                gap = [Band(_GAP)] if chunks else []
                chunks += [replace(first, bands=[*gap, *first.bands], opening=first.opening + len(gap)), *own[1:]]
        return chunks

    def lines(self, text: str, style: Style, width: float) -> list[Band]:
        size = SETTINGS[style].size
        height, baseline = max(LEADING, 1.3 * size), max(BASELINE, size)
        return [Band(height, [Text(0, baseline, line, style)]) for line in self._typeface.wrapped(text, style, width)]

    def _block(self, block: Block, width: float, sheet: Sequence[Block]) -> Iterator[Chunk]:
        match block:
            case Grid(rows=[_, *_]):
                title = self.lines(block.title, "section", width)
                alike = [each for each in sheet if isinstance(each, Grid) and block.like and each.like == block.like]
                yield from GridLayout(block, width, self._typeface, alike).chunks(
                    title, self._again(block.title, width)
                )
            case Sentences():
                yield from self._sentences(block, width)
            case Figures():
                yield from self._figures(block, width)
            case WithMap():
                yield from self._with_map(block, width)

    def _again(self, title: str, width: float) -> list[Band]:
        short = self._typeface.elided(title, "section", width - 70)
        return self.lines(title and tr("{name} (continued)").format(name=short), "section", width)

    def _sentences(self, block: Sentences, width: float) -> Iterator[Chunk]:
        title, again = self.lines(block.title, "section", width), self._again(block.title, width)
        for line in block.lines:
            if bands := self.lines(line.text, line.style, width):
                yield Chunk([*title, *bands], () if title else again, again)
                title = []

    def _figures(self, block: Figures, width: float) -> Iterator[Chunk]:
        """Labelled figures side by side. One without a value gets a line to write it on."""
        pitch = (width + 8) / block.across
        only_blanks = not any(fact.text for fact in block.facts)
        for first in range(0, len(block.facts), block.across):
            tiles: list[list[list[Mark]]] = []
            for place, fact in enumerate(block.facts[first : first + block.across]):
                left = place * pitch
                values = self._typeface.wrapped(fact.text, "figure", pitch - 8)
                lines: list[list[Mark]] = [[Text(left, 9.5, value, "figure")] for value in values]
                lines = lines or [[dotted_line(left, 12, left + pitch - 16)]]
                words = self._typeface.wrapped(fact.label, "label", pitch - 4)
                label: list[list[Mark]] = [[Text(left, 10, text, "label")] for text in words]
                tiles.append([*label, *([[]] if only_blanks else []), *lines])
            yield Chunk([Band(4 if first else 0), *side_by_side(tiles, 12.5)], opening=2)

    def _with_map(self, block: WithMap, width: float) -> Iterator[Chunk]:
        map_width = block.share * width
        bands = [band for chunk in self.chunks(block.blocks, width - map_width - _GUTTER) for band in chunk.bands]
        drawing = Group(width - map_width, 2, self._maps.draw(block.truck, map_width, block.height - 2))
        yield Chunk(
            [Band(0, [drawing]), *bands, Band(max(0.0, block.height - height_of(bands)))], opening=len(bands) + 2
        )
