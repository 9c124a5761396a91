"""``ehs-edu restore``: undo ``ehs-edu specify --reversible``."""

import argparse
from pathlib import Path

from ..images.reading import read_picture
from ..images.restoring import holds_exactly, restore_picture
from ..images.writing import write_picture
from .batch import Batch, add_parser, tell

_DESCRIPTION = """\
Give back every pixel of the picture that "ehs-edu specify --reversible" was given.
The key is inside the file. A file that was edited, or that lost its key, is refused.

examples:
  ehs-edu restore enhanced.png -o scan.png
  ehs-edu restore enhanced -o scans"""


def add_command(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    """Declare the command and its options."""
    parser = add_parser(commands, "restore", "undo specify --reversible", _DESCRIPTION)
    parser.add_argument(
        "--format",
        choices=("png", "tif", "tiff", "pgm", "bmp"),
        help="of the files in an output folder (default: each input's, but tif for signed values)",
    )
    parser.set_defaults(run=_run)


def _run(arguments: argparse.Namespace) -> int:
    batch = Batch(arguments)

    def restore(source: Path) -> tuple[Path, str]:
        original = restore_picture(read_picture(source, stack=True))
        z, ending = original.pixels, source.suffix if holds_exactly(source, original) else ".tif"
        output = batch.output_for(source, ending)
        if not holds_exactly(output, original):
            raise ValueError(f"'{output}' would not hold the original as it is. Use .tif.")
        output.parent.mkdir(parents=True, exist_ok=True)
        tell(*original.notes, *write_picture(output, original, overwrite=arguments.force))
        return output, f"every pixel restored ({z.dtype}, from {z.min():,} to {z.max():,})"

    return batch.run(restore)
