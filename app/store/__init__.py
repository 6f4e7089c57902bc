"""Storage, on PostgreSQL or SQLite: the tables, their migrations and every query.

No query uses RETURNING, which SQLite lacks before 3.35.
"""

from app.store.database import DATABASE_ERRORS, Conflict, Database, NotFound, Unusable
from app.store.workspaces import ReadOnly, Workspace

__all__ = ["DATABASE_ERRORS", "Conflict", "Database", "NotFound", "ReadOnly", "Unusable", "Workspace"]
