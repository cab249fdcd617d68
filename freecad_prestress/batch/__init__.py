"""Models from files to results, here, in several processes or on a cluster."""

from .cache import Cache
from .models import find_models, read_project
from .processes import mapper
from .run import check_models, inspect_model

__all__ = ["Cache", "check_models", "find_models", "inspect_model", "mapper", "read_project"]
