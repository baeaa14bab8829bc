"""Running a command, and turning whatever stops it into a message and an exit status."""

import gc
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

import click

from claustro.cli.commands import all_commands
from claustro.cli.spanish import usage_message
from claustro.cli.terminal import print_problems, say
from claustro.cli.windows_arguments import expanded
from claustro.tables.problems import FileError, InputError

BAD_INPUT, OUR_FAULT, INTERRUPTED = 2, 3, 130
DEBUG_VARIABLE = "CLAUSTRO_DEPURAR"


def main() -> NoReturn:
    # Starting numpy's threads takes longer than any of our small products.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and sheets make many objects and few cycles, so searching for those is wasted.
    gc.set_threshold(2_000_000)
    for stream in (sys.stdout, sys.stderr):
        # Redirected on Windows, a stream takes a code page that lacks some of our signs.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Given no arguments, click would take them itself, and on Windows expand every one.
    arguments = sys.argv[1:]
    if sys.platform == "win32":
        arguments = expanded(arguments, all_commands())
    status = run(arguments)
    gc.freeze()  # spares the last search, at exit
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """Run a command, print whatever stops it, and return its exit status."""
    try:
        status = all_commands().main(arguments, prog_name="claustro", standalone_mode=False)
        return int(status or 0)
    except click.UsageError as error:
        say(usage_message(error), error=True)
    except InputError as error:
        print_problems(error)
    except FileError as error:
        say(f"{error} {error.command_hint}".rstrip(), error=True)
    except click.Abort:
        say("Interrumpido.", error=True)
        return INTERRUPTED
    except Exception as error:
        if os.environ.get(DEBUG_VARIABLE):
            raise
        from claustro.files import fault_log

        say(
            f"Claustro falló por un error interno ({type(error).__name__}). Sus archivos no han "
            f"cambiado. {fault_log.record(error, 'command')}",
            error=True,
        )
        return OUR_FAULT
    return BAD_INPUT
