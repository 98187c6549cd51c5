"""Dyck and Ballot paths (Section 2.4). Only ``sets`` needs Sage."""
