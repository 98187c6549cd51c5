"""Solutions of the qKZ equations: factorised (Section 4) and homogeneous (Section 5)."""
