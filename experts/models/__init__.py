from experts.models.accounts import ApiToken, User
from experts.models.panel import Expert, Judgment, Rating, Round

__all__ = ["ApiToken", "Expert", "Judgment", "Rating", "Round", "User"]
