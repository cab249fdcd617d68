"""Clauses as pure functions, a package or module for each standard. National values are arguments."""
