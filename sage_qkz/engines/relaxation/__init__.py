"""Ground states of the loop model by relaxation on symmetry orbits, ending in an exact proof. Needs no Sage."""
