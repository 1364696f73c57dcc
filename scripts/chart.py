#!/usr/bin/env python3
"""Draws docs/contributing/benchmark.svg from the first table of docs/contributing/benchmarking.md. With --check, only compares."""

import re
import sys
from html import escape
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs" / "contributing"
LABEL_WIDTH = 330
PIXELS_PER_PERCENT = 14
ROW_HEIGHT = 28
TOP = 44


def read_rows(page: str) -> list[tuple[str, float, float]]:
    """The name, our share and the aim of each row that has both ratios, in percent."""
    pattern = r"^\| ([^|]+) \|.*\| 1/([\d.]+) \| 1/(\d+) \|$"
    return [(name, 100 / float(ours), 100 / float(aim)) for name, ours, aim in re.findall(pattern, page, re.MULTILINE)]


def draw_row(index: int, name: str, share: float, aim: float) -> str:
    top = TOP + index * ROW_HEIGHT
    colour = "#2b7bba" if share <= aim else "#d9822b"
    aim_at = LABEL_WIDTH + aim * PIXELS_PER_PERCENT
    label_at = LABEL_WIDTH + max(share, aim) * PIXELS_PER_PERCENT + 8
    return (
        f'<text x="{LABEL_WIDTH - 10}" y="{top + 14}" text-anchor="end">{escape(name)}</text>'
        f'<rect x="{LABEL_WIDTH}" y="{top}" width="{share * PIXELS_PER_PERCENT:.0f}" height="19" fill="{colour}"/>'
        f'<path d="M{aim_at:.0f} {top - 2}v23" stroke="#222" stroke-width="2"/>'
        f'<text x="{label_at:.0f}" y="{top + 14}">{share:.1f}%</text>'
    )


def draw(rows: list[tuple[str, float, float]]) -> str:
    height = TOP + len(rows) * ROW_HEIGHT + 8
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="760" height="{height}" '
        'font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="#fff"/>',
        '<text x="12" y="24" font-weight="bold">'
        "Viewfinder's cost, with the Khronos layer's as 100%. The black mark is the aim.</text>",
        *(draw_row(index, *row) for index, row in enumerate(rows)),
        "</svg>",
    ]
    return "\n".join(lines) + "\n"


def main() -> None:
    rows = read_rows((DOCS / "benchmarking.md").read_text())
    if not rows:
        sys.exit("docs/contributing/benchmarking.md has no row that ends in a ratio and an aim")
    chart = DOCS / "benchmark.svg"
    if "--check" not in sys.argv:
        chart.write_text(draw(rows))
    elif chart.read_text() != draw(rows):
        sys.exit("docs/contributing/benchmark.svg is out of date; run scripts/chart.py")


if __name__ == "__main__":
    main()
