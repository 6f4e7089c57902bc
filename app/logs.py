"""This module sets up structured logs on stderr: JSON lines by default, or readable text on a terminal."""

import logging
import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from app.settings import Settings

_MAX_CAUSE_LENGTH = 500


def configure_logging(settings: "Settings") -> None:
    """Send the service's own logs, and the warnings and errors of its libraries, to stderr in one format."""
    import structlog  # It is slow to import, and `--help` logs nothing.

    common_processors: list[Any] = [
        structlog.contextvars.merge_contextvars,
        structlog.processors.add_log_level,
        structlog.processors.TimeStamper(fmt="iso"),
        # Tracebacks stay plain, because richer ones print local variables, which may hold API keys.
        structlog.processors.format_exc_info,
    ]
    is_text = settings.log_format == "text" or (settings.log_format == "auto" and sys.stderr.isatty())
    renderer = structlog.dev.ConsoleRenderer() if is_text else structlog.processors.JSONRenderer()
    level = logging.getLevelNamesMapping()[settings.log_level.upper()]
    structlog.configure(
        processors=[*common_processors, renderer],
        wrapper_class=structlog.make_filtering_bound_logger(level),
        logger_factory=structlog.WriteLoggerFactory(sys.stderr),
        cache_logger_on_first_use=True,
    )

    # Libraries log through the standard `logging` module.
    handler = logging.StreamHandler()
    handler.setFormatter(structlog.stdlib.ProcessorFormatter(processor=renderer, foreign_pre_chain=common_processors))
    logging.basicConfig(handlers=[handler], level=max(level, logging.WARNING), force=True)


def describe_error(error: BaseException) -> str:
    """Describe an error in one short line, for a log entry.

    SQLAlchemy wraps the database driver's error, which it keeps in `orig`, and adds the SQL statement. Only the
    driver's error is described, because the statement says nothing about the cause.
    """
    original = getattr(error, "orig", None) or error
    message = " ".join(str(original).split())
    return f"{type(original).__name__}: {message}"[:_MAX_CAUSE_LENGTH]
