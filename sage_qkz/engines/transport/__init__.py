"""Whole tables by transport: the solution at many points, by sparse R-matrix steps."""
