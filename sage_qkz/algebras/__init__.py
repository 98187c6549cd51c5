"""The Hecke, Temperley-Lieb and blob algebras, and their Baxterised elements (Sections 2.1 to 2.3)."""
