"""``sage-qkz solve``: store a table."""

import argparse

from sage_qkz.boundaries import as_qkz_boundary
from sage_qkz.cli.options import Commands, add_command, run_options, type_and_size
from sage_qkz.store.folders import as_folder
from sage_qkz.store.writing import solve_into


def register(commands: Commands) -> None:
    """Add the command."""
    parser = add_command(commands, "solve", _run, "Compute a table into a folder, or go on with the run that is there.")
    parser.add_argument("--output", metavar="FOLDER", required=True, help="a new folder, or that of a stopped run")


def _run(request: argparse.Namespace) -> int:
    boundary, N = type_and_size(request)
    boundary, folder = as_qkz_boundary(boundary), as_folder(request.output)
    with run_options(request) as options:
        table = solve_into(folder, boundary, N, options)
    noun = "component" if table.rows == 1 else "components"
    print(f"{folder} holds the table {boundary.name} {N}: {table.rows} {noun}")
    return 0
