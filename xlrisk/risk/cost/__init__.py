"""Guesses of running time, in seconds, from the size of a task: a module a topic.

They feed `limits.check_work`, so that every machine refuses the same calls. They take plain numbers
and import nothing of the numerics. Raising a guess refuses calls that were accepted before.
"""
