"""The command ``sage-qkz``. Only ``check`` needs Sage."""

import argparse
import os
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from typing import NoReturn

from sage_qkz import __version__

FAILED, BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 1, 2, 130, 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    try:
        with _warnings_as_lines(), _integers_of_any_length():
            request = _parser().parse_args(_attach_negative_fractions(sys.argv[1:] if arguments is None else arguments))
            status = request.run(request)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        # Python flushes once more as it exits, and that must not complain either.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return CLOSED_PIPE
    except KeyboardInterrupt:
        _complain("interrupted")
        return INTERRUPTED
    except (ValueError, TypeError, ImportError) as error:
        _complain(f"error: {error}")
        return BAD_INPUT
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        _complain(f"error: {place}{error.strerror or error}")
        return FAILED
    except (MemoryError, ArithmeticError, BrokenExecutor) as error:
        _complain(f"error: {str(error) or 'out of memory'}")
        return FAILED


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see '{self.prog} --help')")


def _parser() -> argparse.ArgumentParser:
    # Imported here, so that a missing kernel or an early Ctrl-C gets its one line too.
    from sage_qkz.cli import check, ground_state, solve, table

    parser = _Parser(
        prog="sage-qkz",
        description="Exact solutions of the Temperley-Lieb qKZ equations, and ground states of the O(1) loop model.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"sage-qkz {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in (table, solve, ground_state, check):
        command.register(commands)
    return parser


def _attach_negative_fractions(arguments: Sequence[str]) -> list[str]:
    """Write ``--tau -1/2`` as ``--tau=-1/2``, or argparse takes the value for an option."""
    attached: list[str] = []
    for word in arguments:
        if attached and attached[-1].startswith("--") and re.match("-[0-9.]", word):
            attached[-1] += f"={word}"
        else:
            attached.append(word)
    return attached


@contextmanager
def _warnings_as_lines() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: _complain(f"warning: {message}")
        yield


@contextmanager
def _integers_of_any_length() -> Iterator[None]:
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        sys.set_int_max_str_digits(limit)


def _complain(message: str) -> None:
    print(f"sage-qkz: {message}", file=sys.stderr)
