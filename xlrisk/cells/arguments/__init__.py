"""A reader for each kind of argument."""
