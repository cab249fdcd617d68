"""The task panels, the tendon editor and the design panels. They show the model's verdicts, and make none."""
