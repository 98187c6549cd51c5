"""The engine that computes homogeneous solutions, and its store. Nothing here imports Sage."""
