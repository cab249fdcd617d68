"""Hollow cores, which have no stirrups: their webs in shear and torsion, and how the units of a floor share load."""
