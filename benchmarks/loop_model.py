"""The ground state by transport against Sage's kernel of the Hamiltonian, and the determinants."""

from functools import partial
from typing import Any

from sage.all import QQ

from benchmarks.timing import seconds
from sage_qkz import ground_state, hamiltonian, partial_sum


def ground_states() -> None:
    """``ground_state`` against the faster of Sage's kernels over ZZ and QQ, with the Hamiltonian already built."""
    for letter, sizes in (("A", range(2, 19, 2)), ("B", range(2, 15, 2))):
        for N in sizes:
            dense, repeats = hamiltonian(letter, N).dense_matrix(), 5 if N < 11 else 1
            theirs = min(seconds(partial(_kernel, H), repeats) for H in (dense, dense.change_ring(QQ)))
            ours = seconds(partial(ground_state, letter, N), 5)
            print(f"{letter} {N}: Sage {theirs:.4f} s, ground_state {ours:.4f} s, ratio {theirs / ours:.2f}")
    for letter, N in (("A", 24), ("B", 18)):
        print(f"{letter} {N}: ground_state {seconds(partial(ground_state, letter, N)):.1f} s")


def determinants() -> None:
    """The largest partial sum of size 40."""
    print(f"S+(40,19): {seconds(partial(partial_sum, 40, 19, +1)):.1f} s")


def _kernel(H: Any) -> Any:
    # A matrix remembers its echelon form, so each run gets a new one.
    return H.__copy__().right_kernel_matrix(basis="computed")
