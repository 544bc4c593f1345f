"""Making and installing files so that nothing is lost or left half-written."""
