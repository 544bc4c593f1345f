"""Running times of work on tables of scenarios."""


def contribution_study_seconds(repeats: int, paths: int, positions: int) -> float:
    return repeats * (1.5e-3 + paths * 1e-7 + positions * (1.5e-4 + paths * 1e-7))
