"""How objects and results look. A saved document holds the module and class name of each view provider."""
