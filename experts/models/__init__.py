from experts.models.accounts import ApiToken, User
from experts.models.invitations import Invitation
from experts.models.original_ratings import OriginalRating
from experts.models.panel import Agreement, Expert, Judgment, Rating, Round

__all__ = ["Agreement", "ApiToken", "Expert", "Invitation", "Judgment", "OriginalRating", "Rating", "Round", "User"]
