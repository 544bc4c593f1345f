"""The sampling error of an estimated tail conditional expectation."""
