"""Paths, words and link patterns as plain tuples. Nothing here imports Sage."""
