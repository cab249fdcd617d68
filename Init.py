"""FreeCAD runs this at start-up, with or without its GUI. Nothing is loaded until a document or a command needs it."""
