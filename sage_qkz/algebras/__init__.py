"""The Hecke and Temperley-Lieb algebras and their Baxterised elements (Section 2)."""
