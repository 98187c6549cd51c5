"""The homogeneous solutions (Section 5): tables, components and partial sums."""
