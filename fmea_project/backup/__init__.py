"""The whole installation in one file, which any later version restores on either database."""

from fmea_project.backup.restoring import restore
from fmea_project.backup.saving import back_up

__all__ = ["back_up", "restore"]
