"""A picture of a joint, drawn with no GPU or display."""

import io
import unicodedata
from collections.abc import Collection, Sequence
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from ifcconncheck.geometry.vectors import Array, across, cross, unit
from ifcconncheck.reports.raster import edges, nearest
from ifcconncheck.reports.scene import Scene, Solid
from ifcconncheck.reports.stubs import area_vectors
from ifcconncheck.reports.wording import clean, shortened

WIDTH, HEIGHT, CAPTION, MARGIN = 800, 640, 84, 18
TONES = {
    "member": (150, 178, 208),
    "support": (192, 197, 203),
    "fitting": (158, 196, 170),
    "outsider": (228, 228, 228),
    "bolt": (112, 118, 128),
    "faulty part": (255, 186, 110),
    "faulty support": (255, 220, 165),
    "faulty bolt": (235, 30, 30),
}
SHADES = 24
# The palette: greys from white to black, the colour of a hidden fault, then the shades of each tone.
GREYS = 16
INK, GHOST, FIRST_TONE = GREYS - 3, GREYS, GREYS + 1
_LIGHT = unit(np.array([-0.35, -0.65, 0.68]))  # from above, and a little to the left

Pixels = NDArray[np.uint8]


def snapshot(scene: Scene, direction: Array, offenders: Collection[str], caption: Sequence[str]) -> bytes:
    """A PNG of the scene from `direction`. The caption has up to three lines; the first is larger."""
    pixels = np.zeros((HEIGHT, WIDTH), np.uint8)
    view = pixels[: HEIGHT - CAPTION]
    triangles, normals, solids = _projected(scene, direction)
    seen = nearest(triangles, WIDTH, len(view))
    tones = np.array([list(TONES).index(_tone(solid, offenders)) for solid in scene.solids])
    shades = ((0.5 + 0.5 * normals @ _LIGHT) * (SHADES - 1)).round()
    colours = np.concatenate([[0], FIRST_TONE + SHADES * tones[solids] + shades]).astype(np.uint8)
    view[:] = colours.take(seen)
    view.ravel()[edges(seen, triangles, normals, solids)] = INK

    solid_at = np.concatenate([[-1], solids])
    coarse = solid_at[seen[::4, ::4]]
    showing = np.bincount(coarse.ravel() + 1, minlength=len(tones) + 1)[1:]
    hidden = (tones == list(TONES).index("faulty bolt")) & (showing < 6)
    if hidden.any():
        _ghost(view, triangles[hidden[solids]])
    _label(view, coarse, scene.solids, offenders)
    return _png(pixels, caption)


def card(caption: Sequence[str], message: str) -> bytes:
    """For something that has no shape to draw."""
    pixels = np.zeros((HEIGHT, WIDTH), np.uint8)
    words = _lettering(message, 30, WIDTH - 2 * MARGIN)
    _paste(pixels, words, (HEIGHT - CAPTION) // 2 - 20, (WIDTH - words.shape[1]) // 2)
    return _png(pixels, caption)


def _tone(solid: Solid, offenders: Collection[str]) -> str:
    if solid.id in offenders:
        return f"faulty {solid.role if solid.role in ('bolt', 'support') else 'part'}"
    return solid.role if solid.role in TONES else "fitting"


def _projected(scene: Scene, direction: Array) -> tuple[Array, Array, NDArray[np.int64]]:
    """The triangles that can be seen, in pixels, with their normals and solids."""
    up = unit(across(scene.up, direction))
    axes = np.array([cross(up, direction), -up, direction])
    solids = np.repeat(np.arange(len(scene.solids)), [len(solid.triangles) for solid in scene.solids])
    triangles = np.concatenate([solid.triangles for solid in scene.solids]) @ axes.T
    low, high = triangles.min((0, 1)), triangles.max((0, 1))
    room = np.array([WIDTH, HEIGHT - CAPTION])
    scale = ((room - 2 * MARGIN) / np.maximum(high - low, 1)[:2]).min()
    triangles = (triangles - (low + high) / 2) * scale + np.append(room / 2, 0)
    # Where two solids share a face, the later one wins all over it, not in speckles.
    triangles[..., 2] += 0.01 * np.minimum(solids, 20)[:, None]
    vectors = -area_vectors(triangles)  # rows run down, which mirrors the axes
    sizes = np.sqrt((vectors**2).sum(1))
    # The back of a closed solid is never seen. That of an open or badly wound one may be.
    leaks = np.bincount(solids, vectors[:, 2]) / np.maximum(np.bincount(solids, sizes), 1e-9)
    facing = np.where(np.abs(leaks[solids]) < 1e-4, vectors[:, 2], np.abs(vectors[:, 2]))
    kept = facing > 1e-4 * sizes + 1e-9
    normals = vectors[kept] / (sizes * np.sign(vectors[:, 2]))[kept, None]
    return triangles[kept], normals, solids[kept]


def _ghost(view: Pixels, triangles: Array) -> None:
    """Hatches faulty bolts that the steel hides."""
    rows, columns = np.nonzero(nearest(triangles, WIDTH, len(view)))
    hatched = (rows + columns) % 5 < 2
    view[rows[hatched], columns[hatched]] = GHOST


def _label(
    view: Pixels, coarse: NDArray[np.int64], solids: Sequence[Solid], offenders: Collection[str]
) -> None:
    """Writes each member's mark, and each faulty part's, on it and away from the bolts."""
    taken = coarse >= sum(solid.role != "bolt" for solid in solids)
    named = [n for n, s in enumerate(solids) if s.role != "bolt" and s.id in offenders]
    named += [n for n, solid in enumerate(solids) if solid.role in ("member", "support")]
    for number in list(dict.fromkeys(named))[:5]:
        words = _lettering(shortened(solids[number].label, 22), 15, 260)
        tall, wide = (size // 4 + 2 for size in words.shape)
        cover = _window_sums((coarse == number) - 10 * taken, tall, wide)
        if cover.max() < 0.3 * tall * wide:
            continue
        rows, columns = np.nonzero(cover >= 0.97 * cover.max())
        # Out from the middle of the picture, where the joint is, but not at the very end of the stub.
        distances = np.hypot(rows + (tall - coarse.shape[0]) / 2, columns + (wide - coarse.shape[1]) / 2)
        chosen = distances.argsort(kind="stable")[int(0.8 * len(distances))]
        row, column = int(rows[chosen]), int(columns[chosen])
        taken[row : row + tall, column : column + wide] = True
        _paste(view, np.pad(words, 1, constant_values=GREYS // 2), 4 * row + 2, 4 * column + 2)


def _window_sums(values: NDArray[np.int64], tall: int, wide: int) -> NDArray[np.int64]:
    total: NDArray[np.int64] = np.pad(values.cumsum(0).cumsum(1), ((1, 0), (1, 0)))
    return total[tall:, wide:] - total[:-tall, wide:] - total[tall:, :-wide] + total[:-tall, :-wide]


def _paste(pixels: Pixels, patch: Pixels, row: int, column: int) -> None:
    place = pixels[row : row + patch.shape[0], column : column + patch.shape[1]]
    place[:] = patch[: place.shape[0], : place.shape[1]]


def _lettering(text: str, size: int, widest: int) -> Pixels:
    """Black on white, cut short to fit. The built-in font has only ASCII, so accents are dropped."""
    plain = unicodedata.normalize("NFKD", clean(text)[:200].replace("×", "x").replace("ß", "ss"))
    letters = [_letter(c if c.isascii() else "?", size) for c in plain if not unicodedata.combining(c)]
    pad = _letter(" ", size)
    fitting = int((np.cumsum([letter.shape[1] for letter in letters]) < widest - 2 * pad.shape[1]).sum())
    if fitting < len(letters):
        letters[fitting - 2 :] = [_letter(".", size)] * 3
    return np.hstack([pad, *letters, pad])


@lru_cache(maxsize=1000)
def _letter(letter: str, size: int) -> Pixels:
    """Drawn once: setting a line afresh takes longer than drawing the joint."""
    font = ImageFont.load_default(size)
    image = Image.new("L", (max(round(font.getlength(letter)), size // 4 + 1), round(1.35 * size)))
    ImageDraw.Draw(image).text((0, size // 12), letter, 255, font)
    return np.array(np.asarray(image) // (256 // GREYS), np.uint8)


@cache
def _palette() -> bytes:
    greys = np.linspace([255] * 3, [0] * 3, GREYS)
    tones = np.array(list(TONES.values()))[:, None] * np.linspace(0.35, 1.12, SHADES)[:, None]
    colours = np.vstack([greys, TONES["faulty bolt"], tones.reshape(-1, 3)])
    return colours.clip(0, 255).astype(np.uint8).tobytes()


def _png(pixels: Pixels, caption: Sequence[str]) -> bytes:
    top = HEIGHT - CAPTION
    pixels[top] = GREYS // 3
    for line, size, row in zip(caption, (19, 16, 16), (6, 34, 57), strict=False):
        _paste(pixels, _lettering(line, size, WIDTH - 20), top + row, 10)
    image = Image.fromarray(pixels)
    image.putpalette(_palette())
    written = io.BytesIO()
    image.save(written, "PNG", compress_level=3)
    return written.getvalue()
