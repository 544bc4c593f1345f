"""Insurance losses: claim counts and sizes, their fits, and the total of a year."""
