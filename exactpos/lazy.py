"""NumPy, imported at its first use: a small matrix is decided in less time than that takes."""

from typing import TYPE_CHECKING, Any

__all__ = ["np"]

if TYPE_CHECKING:
    import numpy as np
else:

    class _NumPy:
        def __getattr__(self, name: str) -> Any:
            if name.startswith("__"):
                raise AttributeError(name)
            import numpy

            setattr(self, name, getattr(numpy, name))
            return getattr(self, name)

    np = _NumPy()
