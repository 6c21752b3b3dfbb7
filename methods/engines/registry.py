"""Every ranking method, in the order in which users see them."""

from . import action_priority, cocoso, prism, rpn, topsis, vikor
from .method import Method

_MODULES = (rpn, action_priority, prism, topsis, vikor, cocoso)

METHODS: dict[str, Method] = {module.METHOD.key: module.METHOD for module in _MODULES}
