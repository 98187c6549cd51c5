"""Solutions of the qKZ equations as Sage objects: factorised (Section 4) and homogeneous (Section 5)."""
