"""The figures behind the risk map, the comparison and the sensitivity study, shared by their pages and API routes."""
