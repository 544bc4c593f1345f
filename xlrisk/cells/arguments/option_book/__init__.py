"""An option book as a broker exports it, and the moves on which it is revalued."""
