"""The ways in which xlrisk says no."""


class InputError(ValueError):
    """A refusal to compute. Its text names the argument, the place, the cause and the fix."""


class InheritedError(InputError):
    """A refusal of a cell that holds #VALUE!, which is most often an earlier refusal."""


class CommandError(Exception):
    """A file or an installation that a command cannot work with. Its text is one line."""
