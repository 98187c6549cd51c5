"""The open statements of the paper, and independent formulas, as checks."""
