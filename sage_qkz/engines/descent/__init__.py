"""One component at any `N`, from the paths above it. ``reference.py`` has the whole method in plain lines."""
