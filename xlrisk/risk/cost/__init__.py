"""Guesses of running time, in seconds, from the size of a task: a module a topic.

They feed `limits.check_work`, so that every machine refuses the same calls, and they import none
of the code that they time. Raising a guess refuses calls that were accepted before.
"""
