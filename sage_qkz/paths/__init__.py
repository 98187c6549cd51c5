"""The paths and patterns of every boundary condition, as Sage parents and elements."""
