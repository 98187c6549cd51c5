"""The paper's open statements, and independent formulas, as named checks."""
