"""Turns a sheet's blocks into chunks of a given width."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from mdvrp_desktop.reports.pages.flow import Band, Chunk, height_of
from mdvrp_desktop.reports.pages.grid import BASELINE, LEADING, GridLayout
from mdvrp_desktop.reports.pages.marks import Group, Mark, Text, rule
from mdvrp_desktop.reports.pages.route_map import MapMaker
from mdvrp_desktop.reports.pages.typeface import BLACK, SETTINGS, Typeface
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
            if own := list(self._block(block, width)):
                first = own[0]
                gap = [Band(_GAP)] if chunks else []
                chunks += [Chunk([*gap, *first.bands], first.repeated, first.continued), *own[1:]]
        return chunks

    def lines(self, text: str, style: Style, width: float) -> list[Band]:
        size = SETTINGS[style].size
        height, baseline = max(LEADING, 1.3 * size), max(BASELINE, size)
        return [Band(height, [Text(0, baseline, line, style)]) for line in self._typeface.wrapped(text, style, width)]

    def _block(self, block: Block, width: float) -> Iterator[Chunk]:
        match block:
            case Grid(rows=[_, *_]):
                title = self.lines(block.title, "section", width)
                yield from GridLayout(block, width, self._typeface).chunks(title, self._again(block.title, width))
            case Sentences():
                yield from self._sentences(block, width)
            case Figures():
                yield from self._figures(block, width)
            case WithMap():
                yield from self._with_map(block, width)

    def _again(self, title: str, width: float) -> list[Band]:
        short = self._typeface.elided(title, "section", width - 70)
        return self.lines(title and f"{short} (continued)", "section", width)

    def _sentences(self, block: Sentences, width: float) -> Iterator[Chunk]:
        title, again = self.lines(block.title, "section", width), self._again(block.title, width)
        for line in block.lines:
            if bands := self.lines(line.text, line.style, width):
                yield Chunk([*title, *bands], () if title else again, again)
                title = []

    def _figures(self, block: Figures, width: float) -> Iterator[Chunk]:
        """Labelled figures side by side. One without a value gets a line to write it on."""
        pitch = (width + 8) / block.across
        for first in range(0, len(block.facts), block.across):
            tiles = []
            for place, fact in enumerate(block.facts[first : first + block.across]):
                left = place * pitch
                values = self._typeface.wrapped(fact.text, "figure", pitch - 8)
                tile: list[Mark] = [Text(left, 10, fact.label, "label")]
                tile += [Text(left, 9.5, value, "figure") for value in values]
                tiles.append(
                    tile if values else [*tile, rule(left, 12, left + pitch - 16, BLACK)._replace(dashes=(2, 3))]
                )
            bands = [Band(12.5, [mark for mark in marks if mark is not None]) for marks in zip_longest(*tiles)]
            if not any(fact.text for fact in block.facts):
                bands.insert(1, Band(10))
            yield Chunk([Band(4 if first else 0), *bands])

    def _with_map(self, block: WithMap, width: float) -> Iterator[Chunk]:
        map_width = block.share * width
        bands = [band for chunk in self.chunks(block.blocks, width - map_width - _GUTTER) for band in chunk.bands]
        drawing = Group(width - map_width, 2, self._maps.draw(block.route, map_width, block.height - 2))
        yield Chunk([Band(0, [drawing]), *bands, Band(max(0.0, block.height - height_of(bands)))])
