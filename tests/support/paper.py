"""Simulated paper: the lines of a printout, as a line printer and a scanner would leave them."""

from pathlib import Path
from typing import NamedTuple

import matplotlib
import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

MONOSPACE = str(Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSansMono.ttf"))
COLUMN, ROW, MARGIN = 30, 50, 150  # pixels at 300 dpi: ten characters and six lines to the inch


class Quality(NamedTuple):
    dpi: int
    skew: float  # degrees
    blur: float  # pixels at 300 dpi
    bars: float  # the share of the light that the paper's shaded bars take
    faintest_ink: float
    grain: float  # grey levels
    is_grey: bool  # as opposed to black and white


QUALITIES = {
    "good": Quality(300, 0.1, 0.6, 0, 0.95, 4, is_grey=False),
    "fair": Quality(200, -0.4, 1.3, 0.07, 0.75, 9, is_grey=False),
    "poor": Quality(150, 0.9, 1.7, 0.14, 0.6, 7, is_grey=True),
}


def scanned(lines, quality="good", font=MONOSPACE, seed=0):
    rng = np.random.default_rng(seed)
    dpi, skew, blur, bars, faintest_ink, grain, is_grey = QUALITIES[quality]
    size = 100 * COLUMN / ImageFont.truetype(font, 100).getlength("0")
    face = ImageFont.truetype(font, round(size))
    ink = Image.new(
        "L", (COLUMN * max(map(len, lines)) + 2 * MARGIN, ROW * len(lines) + 2 * MARGIN)
    )
    draw = ImageDraw.Draw(ink)
    for row, line in enumerate(lines):
        strengths = 255 * rng.uniform(faintest_ink, 1, len(line))
        for column, (mark, strength) in enumerate(zip(line, strengths, strict=True)):
            draw.text((MARGIN + COLUMN * column, MARGIN + ROW * row), mark, int(strength), face)

    is_barred = np.arange(ink.height)[:, None] // (3 * ROW) % 2
    light = (1 - bars * is_barred) * (245 - 0.88 * np.asarray(ink))
    page = Image.fromarray(ndimage.gaussian_filter(light, blur).astype(np.uint8))
    page = page.rotate(skew, Image.Resampling.BICUBIC, fillcolor=245)
    page = page.resize([side * dpi // 300 for side in page.size], Image.Resampling.LANCZOS)
    grey = rng.normal(np.asarray(page), grain).clip(0, 255)
    return Image.fromarray((grey if is_grey else 255 * (grey > 160)).astype(np.uint8))
