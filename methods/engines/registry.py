"""Every ranking method, in the order in which users see them."""

from . import (
    action_priority,
    cocoso,
    consensus,
    electre,
    electre3,
    fuzzy_rpn,
    fuzzy_topsis,
    fuzzy_vikor,
    prism,
    probabilistic_fuzzy,
    rpn,
    topsis,
    vikor,
)
from .method import Method

_CRISP = (rpn, action_priority, prism, topsis, vikor, cocoso, electre, electre3)
_FUZZY = (fuzzy_rpn, fuzzy_topsis, fuzzy_vikor, probabilistic_fuzzy)
_SINGLE: dict[str, Method] = {module.METHOD.key: module.METHOD for module in (*_CRISP, *_FUZZY)}

METHODS: dict[str, Method] = {**_SINGLE, "consensus": consensus.declare(_SINGLE)}
