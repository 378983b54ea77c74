"""Making a page fit for tesseract: even paper, print of the usual size, and level rows."""

import numpy as np
from PIL import Image, ImageFilter
from scipy import ndimage

_WHITE = 0.9  # of the paper's brightness; tesseract would read its grain as points
_INK = 215  # darker than this, once the paper is white
_LEAST_WINDOW, _WINDOWS_ACROSS = 15, 200  # wider than a stroke, and narrower than a shaded bar
_PRINT_HEIGHT = 32  # pixels, of a digit and its blurred rim
_LEAST_SCALE, _MOST_SCALE, _MOST_SCALED_PIXELS = 0.25, 3, 40_000_000
_SKEWS = np.linspace(-3, 3, 121)  # degrees
_POINTS_SAMPLED = 50_000
_BLUR = 1  # pixels; it saves the thin strokes of a JPEG


def flattened(page: Image.Image) -> Image.Image:
    """Divided by its own background. On barred paper tesseract would drop lines without a trace."""
    grey = np.asarray(page)
    window = max(_LEAST_WINDOW, max(grey.shape) // _WINDOWS_ACROSS)
    paper = ndimage.grey_closing(ndimage.uniform_filter(grey, 3), (window, window))
    white = _WHITE * np.maximum(paper, 1, dtype=np.float32)
    return Image.fromarray(np.minimum(255 * (grey / white), 255).astype(np.uint8))


def scale_and_skew(flat: Image.Image) -> tuple[float, float]:
    """From the ink, since a file's resolution is often wrong. Both hold for a page on its side."""
    is_ink = np.asarray(softened(flat)) < _INK
    marks = ndimage.find_objects(ndimage.label(is_ink)[0])
    sizes = np.array([max(side.stop - side.start for side in mark) for mark in marks])
    if not sizes.size:
        return 1, 0
    # Weighted by their size, so that specks and points hardly count.
    usual = np.quantile(sizes, 0.5, weights=sizes, method="inverted_cdf")
    scale = np.clip(_PRINT_HEIGHT / usual, _LEAST_SCALE, _MOST_SCALE)

    ink = np.argwhere(is_ink)
    points = ink[:: len(ink) // _POINTS_SAMPLED + 1] @ [1j, 1]

    def sharpness(degrees: float) -> int:
        """Of the ink's sums along the rows and the columns."""
        turned = points * np.exp(-1j * np.radians(degrees))
        sums = (np.bincount((z - z.min()).astype(int)) for z in (turned.real, turned.imag))
        return sum(int(counts @ counts) for counts in sums)

    largest_scale = (_MOST_SCALED_PIXELS / is_ink.size) ** 0.5
    return min(float(scale), largest_scale), float(max(_SKEWS, key=sharpness))


def placed(page: Image.Image, scale: float, degrees: float) -> Image.Image:
    size = max(round(scale * page.width), 1), max(round(scale * page.height), 1)
    page = page.resize(size, Image.Resampling.LANCZOS)
    return page.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=255)


def softened(page: Image.Image) -> Image.Image:
    return page.filter(ImageFilter.GaussianBlur(_BLUR))


def densest_square(page: Image.Image, side: int) -> Image.Image:
    """The part with the most ink."""
    step = side // 10
    ink = ndimage.uniform_filter(255.0 - np.asarray(page.reduce(step)), 10, mode="constant")
    # Pillow refuses NumPy's integers.
    y, x = (step * int(index) - side // 2 for index in np.unravel_index(ink.argmax(), ink.shape))
    return page.crop((max(x, 0), max(y, 0), min(x + side, page.width), min(y + side, page.height)))
