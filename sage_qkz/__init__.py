r"""
Exact solutions of the Temperley-Lieb qKZ equations on a segment

The package follows J. de Gier and P. Pyatov, *Factorised solutions of Temperley-Lieb qKZ equations on a segment*
(arXiv:0710.5362). The names in ``__all__`` are its public interface; the submodules are not.

EXAMPLES::

    sage: from sage_qkz import *
    sage: psi = homogeneous_solution('A', 6)
    sage: psi['0121010']
    tau^5 + 2*tau^3 + 2*tau
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

# Names are imported on first use, so that the command line and a cluster's workers start without Sage.
_NAMES_BY_MODULE = {
    "paths.sets": ["DyckPaths", "BallotPaths"],
    "algebras.q_numbers": ["q_number"],
    "algebras.hecke": ["HeckeAlgebraA", "HeckeAlgebraB"],
    "algebras.temperley_lieb": ["TemperleyLiebAlgebraA", "TemperleyLiebAlgebraB"],
    "representations.path_modules": ["DyckModule", "BallotModule"],
    "representations.demazure_lusztig": ["DemazureLusztigAction"],
    "solutions.base_function": ["base_function"],
    "solutions.operators": ["factorised_operator", "truncation_operator"],
    "solutions.factorised": ["qkz_solution"],
    "solutions.truncation_solver": ["solve_truncation"],
    "solutions.homogeneous": ["homogeneous_solution", "load_solution"],
    "solutions.selections": ["homogeneous_component", "homogeneous_values"],
    "solutions.partial_sums": ["partial_sum"],
    "solutions.loop_model": ["ground_state", "hamiltonian"],
    "conjectures.catalogue": ["check_statement", "statements"],
}
_MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}

__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    import_module("sage_qkz.platform").require_sage(name)
    value = globals()[name] = getattr(import_module(f"sage_qkz.{_MODULE_OF[name]}"), name)
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
