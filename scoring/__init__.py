"""Score any method beside the papers' methods, on the papers' own tests.

The public names are listed in ``__init__.pyi``, and each is imported when first used.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
