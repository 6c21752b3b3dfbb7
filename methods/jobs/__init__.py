"""Runs that take too long for a request.

The database is the truth: a message only says "look at this run", so a lost or repeated one does no harm.
"""
