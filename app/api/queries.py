"""The routes' query parameters."""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, field_validator

from app.store.lookup import ID_PATTERN, Listing
from app.store.requests import View
from app.store.views import Status
from balancing.formats.exporting import ExportFormat
from balancing.model.quantities import Name, Text
from balancing.model.request import Layout


def _repeatable(schema: dict[str, Any]) -> None:
    """Declare a filter as one value or several, so that generated clients may go on passing one."""
    several = {name: schema.pop(name) for name in ("type", "items")}
    schema["anyOf"] = [several["items"], several, {"type": "null"}]


Value = TypeVar("Value")
Filter = Annotated[
    list[Value],
    Field(default_factory=list, json_schema_extra=_repeatable, description="Repeat it to match any of several."),
]


class ReadinessQuery(BaseModel):
    scope: Literal["service", "api"] = Field("service", description="`api` leaves out the workers and the queue.")


class LineQuery(BaseModel):
    """The parameters for storing or checking a line."""

    layout: Layout = Field("straight", description="To check its pins and groups against. A `u` allows more.")


class BalanceQuery(BaseModel):
    store: bool = Field(True, description="With `false` it is only checked: the reply is 200, and has no id.")


VIEW_DESCRIPTION = "`summary` leaves out each request's `start` and `metadata`. The default is `full`."


class ViewQuery(BaseModel):
    """The parameter that says how much of a job or a study to send."""

    view: View = "full"


class _Query(BaseModel):
    """Unlike a body's, an empty field is refused: as no filter at all, it would list everything."""

    model_config = ConfigDict(extra="forbid")


class PageQuery(_Query):
    limit: int = Field(50, ge=1, le=500)
    cursor: Annotated[str, Field(pattern=ID_PATTERN)] | None = None

    @field_validator("cursor", mode="before")
    @classmethod
    def _empty_is_the_start(cls, cursor: object) -> object:
        return cursor or None

    @property
    def listing(self) -> Listing:
        filters = {name: values for name, values in self if isinstance(values, list) and values}
        return Listing(filters, self.limit, self.cursor)


class LinesQuery(PageQuery):
    name: Filter[Text]
    external_id: Filter[Name]
    revision: Filter[Name]


class StudyQuery(PageQuery):
    view: View = Field("full", description=VIEW_DESCRIPTION)
    status: Filter[Status]
    line_id: Filter[Name]
    external_id: Filter[Name]


class JobQuery(StudyQuery):
    """The parameters for listing jobs."""

    study_id: Filter[Name]


class BalancesQuery(PageQuery):
    line_id: Filter[Name]
    job_id: Filter[Name]
    name: Filter[Name]


class ExportQuery(_Query):
    headers: Literal["fields", "words"] = Field(
        "fields", description="For `xlsx`: `words` writes `Standard deviation` for `time_sd`, and names the tasks."
    )
    format: ExportFormat = Field(
        "csv", description="`svg` is the load or Gantt chart, `diagram` the precedence diagram, `html` the report."
    )


class TemplateQuery(_Query):
    format: Literal["xlsx", "csv"] = "xlsx"
