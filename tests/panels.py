"""Builds invented panels."""

from analyses.access import project_for
from analyses.services.members import add_member
from experts.models import User
from experts.seats import seat_of
from experts.services.ratings import save_ratings
from experts.services.rounds import close_round, open_round
from tests.support import PASSWORD


def add_experts(project, owner, *names):
    users = [User.objects.create_user(name, password=PASSWORD) for name in names]
    for user in users:
        add_member(project, owner, user.username, "expert")
    return users


def seat(project, user):
    return seat_of(project_for(user, project.pk), user)


def cells(ratings, **more):
    """From `{failure mode: (S, O, D)}`, where `...` leaves a cell out."""
    return [
        {"failure_mode": row.pk, "factor": key, "value": value, **more}
        for row, values in ratings.items()
        for key, value in zip("SOD", values, strict=True)
        if value is not ...
    ]


def closed_round(project, owner, ratings_by_user):
    round = open_round(project, owner)
    for user, ratings in ratings_by_user.items():
        save_ratings(round, seat(project, user), cells(ratings, reason=f"Seen by {user}"))
    return close_round(round, owner)
