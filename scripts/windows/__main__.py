"""`python -m scripts.windows FOLDER` fills FOLDER, and leaves alone what is up to date in it."""

import argparse
from functools import partial
from pathlib import Path

from scripts import lock
from scripts.windows import cpython, embeddable, wheels, wine
from scripts.windows.cache import keep_built


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    cache = parser.parse_args().folder.resolve()
    # Each module holds its own pins.
    keep_built(cache / "wine", [Path(wine.__file__)], wine.unpack)
    keep_built(
        cache / "python",
        [Path(cpython.__file__), Path(embeddable.__file__), cpython.ENSUREPIP],
        partial(cpython.unpack, embeddable.repackaged(cache)),
    )
    keep_built(
        cache / "wheels", [Path(wheels.__file__), lock.DEV], partial(wheels.download, lock.DEV)
    )


main()
