"""This package stores the service's data in PostgreSQL or SQLite, and holds the tables, migrations and queries.

Routes reach the data through a `Workspace`, which confines each statement to the caller's rows. Workers and
housekeeping serve every workspace, so they use the `Database` itself.

No query may use RETURNING, which SQLite lacks before version 3.35.
"""

from app.store.database import DATABASE_ERRORS, Database, NotFound, StillInUse, UnusableDatabase
from app.store.workspaces import ReadOnly, Workspace

__all__ = ["DATABASE_ERRORS", "Database", "NotFound", "ReadOnly", "StillInUse", "UnusableDatabase", "Workspace"]
