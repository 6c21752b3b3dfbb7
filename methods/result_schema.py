"""The JSON Schema of `Result.to_json()`, for the API's description."""

from typing import Any

NUMBER = {"type": "number"}
SHARE = {"type": "number", "minimum": 0, "maximum": 1}
RANK = {"type": "integer", "minimum": 1}
TEXT = {"type": "string"}


def _object(required: dict[str, Any], **optional: Any) -> dict[str, Any]:
    return {"type": "object", "properties": required | optional, "required": list(required)}


def _list(entry: dict[str, Any]) -> dict[str, Any]:
    return {"type": "array", "items": entry}


ROW_SIMULATION = _object(
    {
        **dict.fromkeys(["mean", "p5", "p50", "p95", "rank_mean"], NUMBER),
        **dict.fromkeys(["p_first", "p_top", "p_top_se"], SHARE),
        **dict.fromkeys(["rank_p5", "rank_p95"], RANK),
        "p_over_threshold": SHARE | {"type": ["number", "null"], "description": "Null without a threshold."},
    }
)
ROW = _object(
    {
        "code": TEXT,
        "name": TEXT,
        "ratings": {"type": "object", "additionalProperties": {"type": ["number", "null"]}},
        "score": NUMBER,
        "rank": RANK | {"description": "1 is the riskiest. Ties share a rank, and the next is skipped."},
        "details": {"type": "object", "description": "The method's intermediate values."},
    },
    id={"type": "integer", "description": "The failure mode's."},
    simulation=ROW_SIMULATION,
)
SIMULATION = _object(
    {
        **{name: {"type": "integer"} for name in ("draws", "seed", "top")},
        "spread": NUMBER,
        "weights_uncertainty": TEXT,
        "exact_ranks": {"type": "boolean", "description": "False where the lower ranks' intervals are widened."},
        "acceptability": _object(
            {"codes": _list(TEXT), "ranks": _list(RANK), "shares": _list(_list(SHARE)), "beyond": _list(SHARE)}
        ),
    }
)
RESULT = _object(
    {
        "method": TEXT,
        "params": {"type": "object"},
        "weights": {"type": ["object", "null"], "additionalProperties": NUMBER},
        "rows": _list(ROW) | {"description": "Riskiest first."},
        "unrated": _list(TEXT),
        "warnings": _list(TEXT),
        "summary": {"type": "object"},
    },
    simulation=SIMULATION,
)
