"""The stored formats. Nothing here imports Sage."""
