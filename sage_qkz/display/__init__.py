"""Tables and pictures. Sage is imported only to plot."""
