"""The path modules (Section 2.4) and the action on functions (Section 3.2)."""
