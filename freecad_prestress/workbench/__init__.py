"""All that needs FreeCAD. Kept free of imports: FreeCAD loads it at start-up, and `files` works without FreeCAD."""
