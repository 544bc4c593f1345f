"""From a selection to its titles, its header and its columns, each column with a role."""
