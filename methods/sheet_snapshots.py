"""A sheet as the snapshot that engines take, with no database."""

from analyses.sheets import Sheet
from methods.engine_factors import engine_factors
from methods.engines import Opinion, Panelist, Row, Snapshot


def sheet_snapshot(sheet: Sheet) -> Snapshot:
    scales = {factor.key: factor.scale for factor in sheet.factors}
    seat = {name: position for position, name in enumerate(sheet.experts)}
    rows = []
    for row in sheet.rows:
        opinions: dict[str, list[Opinion]] = {}
        for expert, ratings in row.opinions.items():
            for key, value in ratings.items():
                term = value if isinstance(value, str) else ""
                opinions.setdefault(key, []).append(Opinion(seat[expert], scales[key].triangle(value), term))
        agreed = {key: scales[key].triangle(value) for key, value in row.ratings.items()}
        rows.append(Row(row.code, row.name, agreed, opinions))
    return Snapshot.build(
        engine_factors(sheet.factors),
        rows,
        [Panelist(name, 1 if weight is None else weight) for name, weight in sheet.experts.items()],
    )
