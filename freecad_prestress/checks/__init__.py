"""Demand against capacity, and the result of each element."""
