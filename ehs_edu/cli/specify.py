"""``ehs-edu specify``: give picture files an exact histogram."""

import argparse
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path

from .. import orderings
from ..images.formats import ENCODERS
from ..images.picture import Picture
from ..images.reading import Source, read_picture
from ..images.specifying import Options, select_pixels, specify_file
from ..images.targets import MEANS, SHAPES, Histogram, Target, shared_target
from .batch import Batch, add_parser, tell

_DESCRIPTION = """\
Give each picture exactly the target histogram, changing it as little as possible.
Reads JPEG, PNG, TIFF, HEIC, AVIF, WebP, GIF, BMP, PGM, PPM and PBM. The result is
gray, unless you add --color or --channels. Clear and no-data pixels stay as they are.
Each result is read back, to give its PSNR and say whether its histogram is exact.

examples:
  ehs-edu specify photo.heic -o soft.png --target bell --color
  ehs-edu specify bluish.png -o cured.png --like good.png --channels
  ehs-edu specify faces -o stimuli --target average --mask oval.png
  ehs-edu specify film.tif -o steady.tif --stack each --target midway
  ehs-edu specify scan.png -o enhanced.png --reversible"""


def add_command(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Declare the command and its options."""
    parser = add_parser(commands, "specify", "give picture files an exact histogram", _DESCRIPTION)
    add = parser.add_argument
    target = parser.add_mutually_exclusive_group()
    target.add_argument(
        "--target",
        choices=[*SHAPES, *MEANS],
        default="uniform",
        metavar="SHAPE",
        help="uniform (flat, the default), bell, two-peaks, laplacian (a sharp peak), "
        "linear (bright), logarithmic (slightly bright) or exponential (dark); "
        "or average, the mean of the inputs' histograms; or midway, that of their sorted values",
    )
    target.add_argument(
        "--like", metavar="PICTURE", help="take the histogram of this picture, in its own units"
    )
    add("--mask", metavar="FILE", help="a picture that is black where the inputs are left alone")
    add(
        "--stack",
        choices=("whole", "each"),
        help="take all frames and bands, and write TIFF: each channel as one volume (whole), or "
        "every plane on its own (each); without this, only the first is taken",
    )
    ties = parser.add_mutually_exclusive_group()
    ties.add_argument(
        "--ordering",
        choices=orderings.NAMES,
        default="variational",
        metavar="NAME",
        help=f"how ties are broken: {', '.join(orderings.NAMES)} (default: %(default)s)",
    )
    ties.add_argument(
        "--reversible",
        action="store_true",
        help='tell them apart so that "ehs-edu restore" gives every pixel back, and keep its key '
        "in the PNG or TIFF; for gray pictures of 8 or 16 bits",
    )
    colors = parser.add_mutually_exclusive_group().add_argument
    colors("--color", action="store_true", help="keep the hues, and specify (R + G + B) / 3")
    colors("--channels", action="store_true", help="specify R, G and B apart, as for a color cast")
    add(
        "--bits",
        type=int,
        choices=(8, 16),
        help="depth of the result (default: 8 if the input has 8 bits, else 16; "
        "with --like, that picture decides)",
    )
    add(
        "--format",
        choices=[ending[1:] for ending in ENCODERS],
        metavar="ENDING",
        help="of the files in an output folder: png (the default, but tif with --stack), "
        "tif, pgm, ppm, bmp or webp; "
        "jpg, avif and color gif are lossy and spoil the histogram",
    )
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    options = Options(**{field.name: getattr(arguments, field.name) for field in fields(Options)})
    if options.reversible and arguments.mask is not None:
        raise ValueError("--reversible takes no --mask, as its key cannot leave pixels out.")
    if options.reversible and options.stack == "each":
        raise ValueError("--reversible keeps no key for each frame, so use --stack whole.")
    batch = Batch(arguments)
    has_tiff = any(path.suffix.lower() in (".tif", ".tiff") for path in batch.inputs)
    if batch.in_folder and has_tiff and not (arguments.format or options.stack):
        tell("The results are PNG. For .tif, which holds every type and tag, add --format tif.")
    mask = None if arguments.mask is None else _read_mask(arguments.mask, options)
    target = arguments.target
    if arguments.like is not None:
        target = Target.like(_read(arguments.like, options))
    elif target in MEANS:
        pictures, each = _readable(batch.inputs, options, mask), options.stack == "each"
        target, notes = shared_target(target, pictures, len(batch.inputs), each, options.bits)
        tell(*notes)
    # A color picture must not come back from --reversible as gray, so it is read in color.
    reading = replace(options, color=True) if options.reversible else options

    def specify(source: Path) -> tuple[Path, str]:
        output = batch.output_for(source, ".tif" if options.stack else ".png")
        *notes, verdict = specify_file(_read(source, reading, mask), target, output, options)
        tell(*notes)
        return output, verdict

    return batch.run(specify)


def _read(source: Source, options: Options, mask: Picture | None = None) -> Picture:
    """Read a picture, select its pixels, and tell the user what to know about it."""
    picture = select_pixels(read_picture(source, stack=bool(options.stack)), options, mask)
    tell(*picture.notes)
    if picture.skipped_note:
        tell(f"{picture.skipped_note} To take them all, add --stack each or --stack whole.")
    return picture


def _read_mask(source: Source, options: Options) -> Picture:
    mask = _read(source, Options(options.stack, channels=True))
    if (count := (Histogram.of(mask).weights > 0).sum()) > 2:
        tell(f"The mask {mask.name} has {count:,} levels. All but pure black take part.")
    return mask


def _readable(inputs: list[Path], options: Options, mask: Picture | None) -> Iterator[Picture]:
    """The inputs that can be read, one at a time. The others are reported in their turn."""
    from tqdm import tqdm

    picture = None
    for path in tqdm(inputs, "target", unit="file", leave=False):
        with suppress(OSError, ValueError, MemoryError):
            picture = select_pixels(read_picture(path, stack=bool(options.stack)), options, mask)
            yield picture
    if picture is None:
        yield _read(inputs[0], options, mask)  # for its error
