"""The actions on paths (Section 2.4) and on functions (Section 3.2)."""
