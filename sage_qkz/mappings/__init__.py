"""What all the read-only mappings from paths share."""
