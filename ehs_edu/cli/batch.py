"""What the commands on picture files share: which files, where they go, and going through them."""

import argparse
import glob
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ..images.formats import ENCODERS
from ..images.reading import as_path
from ..images.writing import encoder_for

_PICTURE_ENDINGS = {*ENCODERS, ".heic", ".heif", ".pbm", ".pnm", ".jfif"}


def add_parser(commands: Any, name: str, summary: str, text: str) -> argparse.ArgumentParser:
    """Declare a command with its inputs and its output. Each adds its own ``--format``."""
    parser: argparse.ArgumentParser = commands.add_parser(name, help=summary, description=text)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.epilog = "A bad file is reported, the others are done, and the exit status is 1."
    add = parser.add_argument
    add("inputs", nargs="+", metavar="INPUT", help="a picture, or a folder of pictures")
    add(
        "-o",
        "--output",
        required=True,
        help="for one picture, a file such as out.png or out.tif; otherwise a folder, "
        "made if need be, in which each result takes its input's name",
    )
    add("--force", action="store_true", help="replace files that are already there")
    return parser


class Batch:
    """The input files of one command, and where their results go."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self.inputs = [path for given in arguments.inputs for path in _pictures_in(as_path(given))]
        self._format, self._force = arguments.format, arguments.force
        # Even --force must not destroy what this run has yet to read, or has just written.
        self._kept = {_identity(path): "an input" for path in self.inputs}
        self._output = output = as_path(arguments.output)
        one_file = len(self.inputs) == 1 and self.inputs == [as_path(arguments.inputs[0])]
        is_folder = output.is_dir() or arguments.output.endswith(("/", os.sep))
        as_file = output.suffix if one_file else output.suffix.lower() in _PICTURE_ENDINGS
        self.in_folder = is_folder or not as_file
        if output.is_file() if self.in_folder else len(self.inputs) > 1:
            raise ValueError(f"'{output}' names a file, but the results need a folder.")
        if not self.in_folder and encoder_for(output) != encoder_for(
            self._named(output, output.suffix)
        ):
            raise ValueError(f"'{output}' does not agree with --format {self._format}.")

    def output_for(self, source: Path, ending: str) -> Path:
        """Where a result goes, if that is free. In a folder it gets --format, or ``ending``."""
        output = self._named(self._output / source.name, ending) if self.in_folder else self._output
        if os.path.lexists(output):
            role = self._kept.get(_identity(output))
            if role and (role != "an input" or _identity(output) != _identity(source)):
                raise FileExistsError(f"'{output}' is {role}. Choose another output.")
            if not self._force:
                raise FileExistsError(f"'{output}' already exists. Add --force to replace it.")
        return output

    def run(self, job: Callable[[Path], tuple[Path, str]]) -> int:
        """Do ``job``, which returns an output and a verdict, for each input. Return the status."""
        from tqdm import tqdm

        failures = 0
        for source in tqdm(self.inputs, unit="file"):
            try:
                if source.is_dir():
                    endings = ", ".join(sorted(_PICTURE_ENDINGS))
                    raise ValueError(f"'{source}' is a folder with no picture in it ({endings}).")
                output, verdict = job(source)
                tqdm.write(f"{source} -> {output}: {verdict}")
                self._kept[_identity(output)] = f"the result of '{source}'"
            except (OSError, ValueError, MemoryError) as error:
                failures += 1
                cause = "Memory ran out." if isinstance(error, MemoryError) else str(error)
                tell(cause if f"'{source}'" in cause else f"'{source}' was skipped. {cause}")
        if failures and len(self.inputs) > 1:
            tell(f"{failures} of {len(self.inputs)} files failed.")
        return int(failures > 0)

    def _named(self, path: Path, ending: str) -> Path:
        return path.with_suffix(f".{self._format}" if self._format else ending)


def _pictures_in(path: Path) -> list[Path]:
    """The files that one argument means. One that means none is kept, to be reported in turn."""
    if not path.exists():  # Windows leaves *.jpg to the program
        return sorted(map(Path, glob.glob(str(path)))) or [path]  # noqa: PTH207
    found = []
    for entry in sorted(path.glob("[!.]*")):
        if entry.suffix.lower() in _PICTURE_ENDINGS and not entry.is_dir():
            found.append(entry)
        else:
            why = "it is a subfolder" if entry.is_dir() else "its ending is not one that is read"
            tell(f"'{entry}' is passed over: {why}.")
    return found or [path]


def _identity(path: Path) -> object:
    """The same for two names of one file: a link, or other capitals where those do not count."""
    try:
        status = path.stat()
    except OSError:
        return path
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()


def tell(*messages: str) -> None:
    """Print notes, above any progress bar."""
    from tqdm import tqdm

    for message in messages:
        tqdm.write(f"ehs-edu: {message}", file=sys.stderr)
