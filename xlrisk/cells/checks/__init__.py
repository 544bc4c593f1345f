"""Whether a table can be what a function takes it for: the refusals, and the doubts."""
