"""The O(1) loop model: Hamiltonians, ground states and observables."""
