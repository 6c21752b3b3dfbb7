"""The sections of a project's side bar: (route name, title), each taking the project's id."""

from analyses.access import EDITORS, EVERYONE, Roles

SECTIONS: dict[str, list[tuple[str, str, Roles]]] = {
    "": [("dashboard", "Dashboard", EVERYONE), ("worksheet", "Worksheet", EVERYONE), ("actions", "Actions", EVERYONE)],
    "Rate": [("rounds", "Rating rounds", EVERYONE), ("failure-history", "Failure history", EVERYONE)],
    "Analyse": [
        ("ranking", "Ranking", EVERYONE),
        ("risk-map", "Partial risk map", EVERYONE),
        ("simulations", "Simulation", EVERYONE),
        ("comparison", "Compare methods", EVERYONE),
        ("sensitivity", "Sensitivity", EVERYONE),
    ],
    "Record": [
        ("reports", "Reports and export", EVERYONE),
        ("revisions", "Revisions", EVERYONE),
        ("changes", "Change log", EVERYONE),
    ],
    "Set up": [
        ("factors", "Factors and scales", EVERYONE),
        ("panel", "Expert panel", EDITORS),
        ("members", "Members", EVERYONE),
        ("settings", "Settings", EDITORS),
    ],
}
