"""The compiled engines, and what they share. Nothing here imports Sage."""
