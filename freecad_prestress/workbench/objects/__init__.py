"""The document objects. They work without the GUI and import none of it.

A saved document holds the module and class name of each proxy, and the name of each property: never rename one.
"""
