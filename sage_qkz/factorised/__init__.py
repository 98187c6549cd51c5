"""The factorised solutions (Section 4), as functions of all their variables."""
