from analyses.models.actions import Action
from analyses.models.changes import Change
from analyses.models.factors import Factor
from analyses.models.failure_modes import FailureMode
from analyses.models.projects import Member, Project, Role
from analyses.models.revisions import Revision

__all__ = ["Action", "Change", "Factor", "FailureMode", "Member", "Project", "Revision", "Role"]
