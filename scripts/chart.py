#!/usr/bin/env python3
"""Draws benchmark.svg from the first table of docs/contributing/benchmarking.md. With --check, only compares."""

import re
import sys
from html import escape
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs" / "contributing"
LABEL_WIDTH = 330
PIXELS_PER_PERCENT = 14
ROW_HEIGHT = 28
TOP = 44


def read_rows(page: str) -> list[tuple[str, float]]:
    """The name and our share, in percent, of each row of the first table."""
    table = page[page.find("\n|") :].partition("\n\n")[0]
    rows = re.findall(r"^\| ([^|]+) \|.*\| 1/([\d.]+) \|$", table, re.MULTILINE)
    return [(name, 100 / float(ratio)) for name, ratio in rows]


def draw_row(index: int, name: str, share: float) -> str:
    top = TOP + index * ROW_HEIGHT
    width = share * PIXELS_PER_PERCENT
    return (
        f'<text x="{LABEL_WIDTH - 10}" y="{top + 14}" text-anchor="end">{escape(name)}</text>'
        f'<rect x="{LABEL_WIDTH}" y="{top}" width="{width:.0f}" height="19" fill="#2b7bba"/>'
        f'<text x="{LABEL_WIDTH + width + 8:.0f}" y="{top + 14}">{share:.1f}%</text>'
    )


def draw(rows: list[tuple[str, float]]) -> str:
    height = TOP + len(rows) * ROW_HEIGHT + 8
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="760" height="{height}" '
        'font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="#fff"/>',
        '<text x="12" y="24" font-weight="bold">Viewfinder\'s cost, with the Khronos layer\'s as 100%</text>',
        *(draw_row(index, *row) for index, row in enumerate(rows)),
        "</svg>",
    ]
    return "\n".join(lines) + "\n"


def main() -> None:
    rows = read_rows((DOCS / "benchmarking.md").read_text())
    if not rows:
        sys.exit("docs/contributing/benchmarking.md has no row that ends in a ratio")
    chart = DOCS / "benchmark.svg"
    if "--check" not in sys.argv:
        chart.write_text(draw(rows))
    elif chart.read_text() != draw(rows):
        sys.exit("docs/contributing/benchmark.svg is out of date; run scripts/chart.py")


if __name__ == "__main__":
    main()
