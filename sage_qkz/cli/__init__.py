"""The command ``sage-qkz``. Only ``check`` needs Sage."""

import argparse
import os
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from typing import Any, NoReturn

from sage_qkz import __version__
from sage_qkz.arguments import as_size
from sage_qkz.boundaries import QKZBoundary, as_qkz_boundary
from sage_qkz.combinatorics.parsing import parse_path
from sage_qkz.display.formats import FORMATS, Listing
from sage_qkz.engines.interpolation import CheckFailedError, compute
from sage_qkz.engines.options import Options, as_options
from sage_qkz.engines.table import Table
from sage_qkz.engines.transport.selections import Components, WholeTable
from sage_qkz.machine import require_sage
from sage_qkz.store.reading import as_folder, open_table
from sage_qkz.store.writing import solve_into

FAILED, BAD_INPUT, INTERRUPTED, CLOSED_PIPE = 1, 2, 130, 141


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _complain(f"warning: {message}")
            request = _parser().parse_args(arguments)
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
    except (OSError, MemoryError, CheckFailedError, BrokenExecutor) as error:
        _complain(f"error: {str(error) or 'out of memory'}")
        return FAILED


def _table(request: argparse.Namespace) -> int:
    if request.document and request.format != "latex":
        raise ValueError("--document goes with --format latex")
    if request.shorthand and request.format not in ("text", "latex"):
        raise ValueError("--shorthand goes with --format text or latex")
    boundary, N, table = _named_or_stored(request)
    path = None if request.path is None else parse_path(boundary, N, request.path)

    if table is None:
        with _options(request) as options:
            if path is None:
                advice = f"'sage-qkz solve {boundary.name} {N} --output FOLDER' needs less: it keeps the table on disk"
                table = compute(WholeTable(boundary, N), options, advice)
            else:
                table = compute(Components(boundary, N, (path,)), options)
    elif path is None:
        # A damaged file must stop the command before it has printed half a table.
        table.require_intact()
    if path is None:
        rows: Any = zip(boundary.all_paths(N), table, strict=True)
    else:
        rows = [(path, table.terms(0 if request.source is None else boundary.rank(path)))]
    lines = FORMATS[request.format](Listing(boundary, N, rows, request.shorthand, request.document))
    sys.stdout.writelines(f"{line}\n" for line in lines)
    return 0


def _solve(request: argparse.Namespace) -> int:
    (boundary, N), folder = _type_and_size(request), as_folder(request.output)
    with _options(request) as options:
        table = solve_into(folder, boundary, N, options)
    print(f"{folder} holds the table {boundary.name} {N}: {table.rows} component{'s' * (table.rows > 1)}")
    return 0


def _check(request: argparse.Namespace) -> int:
    boundary, N, table = _named_or_stored(request)
    require_sage("'sage-qkz check'")
    from sage_qkz.conjectures.catalogue import Skipped, run_checks

    held = failed = skipped = 0
    with _options(request) as options:
        for result in run_checks(boundary, N, request.only, table, options):
            if isinstance(result, Skipped):
                skipped += 1
                print(f"{result.name}, {boundary.name} {N}: skipped: {result.reason}", flush=True)
            else:
                held, failed = held + result.holds(), failed + (not result.holds())
                print(result, flush=True)
    print(f"{held} held, {failed} failed, {skipped} skipped")
    return FAILED if failed else 0


def _named_or_stored(request: argparse.Namespace) -> tuple[QKZBoundary, int, Table | None]:
    if request.source is None:
        return *_type_and_size(request), None
    table = open_table(as_folder(request.source))
    boundary, N = _type_and_size(request) if request.type else (table.boundary, table.N)
    if (boundary, N) != (table.boundary, table.N):
        raise ValueError(f"{request.source} holds {table.boundary.name} {table.N}, not {boundary.name} {N}")
    return boundary, N, table


def _type_and_size(request: argparse.Namespace) -> tuple[QKZBoundary, int]:
    if request.type is None or request.N is None:
        raise ValueError("give a type and a size, such as A 10, or give --from FOLDER")
    return as_qkz_boundary(request.type), as_size(
        int(request.N) if re.fullmatch("[+-]?[0-9]+", request.N) else request.N
    )


@contextmanager
def _options(request: argparse.Namespace) -> Iterator[Options]:
    if request.scheduler is None:
        yield as_options(request.jobs, None, request.seed, request.progress)
        return
    try:
        from distributed import Client
    except ImportError:
        raise ImportError("--scheduler needs Dask; in the sage_qkz folder, run 'pip install \".[dask]\"'") from None
    with Client(request.scheduler, timeout=10) as client:
        yield as_options(request.jobs, client, request.seed, request.progress)


def _complain(message: str) -> None:
    print(f"sage-qkz: {message}", file=sys.stderr)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message} (see '{self.prog} --help')")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="sage-qkz",
        description="Exact homogeneous solutions of the Temperley-Lieb qKZ equations on a segment.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"sage-qkz {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: Any, summary: str, nargs: Any = None) -> argparse.ArgumentParser:
        one = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        one.set_defaults(run=run)
        one.add_argument("type", metavar="TYPE", nargs=nargs, help="A (Dyck paths) or B (Ballot paths)")
        one.add_argument("N", nargs=nargs, help="the length of the paths")
        how = one.add_argument_group("how to run (none of these changes a table)")
        how.add_argument("--jobs", type=int, help="jobs at a time (default: one for each core)")
        how.add_argument("--scheduler", metavar="ADDRESS", help="run the jobs on this Dask cluster")
        how.add_argument("--seed", type=int, help="fix the random points and primes")
        how.add_argument("--progress", action=argparse.BooleanOptionalAction, help="(default: on a terminal)")
        return one

    table = command("table", _table, "Print a table of components.", "?")
    table.add_argument("--format", type=str.lower, choices=list(FORMATS), default="text", help="(default: text)")
    table.add_argument("--path", help="print only this component: heights (01210), steps (UUDD) or parentheses")
    table.add_argument("--from", dest="source", metavar="FOLDER", help="read a stored table; needs no TYPE and N")
    table.add_argument("--shorthand", action="store_true", help="write tau^p (c0 + c1 tau^2) as tau^p(c0,c1)")
    table.add_argument("--document", action="store_true", help="with --format latex: a whole document")

    solve = command("solve", _solve, "Compute a table into a folder, or go on with the run that is there.")
    solve.add_argument("--output", metavar="FOLDER", required=True, help="a new folder, or that of a stopped run")

    check = command("check", _check, "Test the paper's conjectures and the independent formulas. Needs Sage.", "?")
    check.add_argument(
        "--only",
        metavar="NAME",
        action="append",
        help="run this check alone; may be repeated; 'sage-qkz check A 2' lists the names",
    )
    check.add_argument("--from", dest="source", metavar="FOLDER", help="test a stored table; needs no TYPE and N")
    return parser
