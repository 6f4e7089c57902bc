"""These models describe the query parameters of the routes."""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, ConfigDict, Field, field_validator

from app.store.lookup import ID_PATTERN, Listing
from app.store.requests import View
from app.store.views import Status
from balancing.formats.exporting import ExportFormat
from balancing.model.quantities import Name, Text
from balancing.model.request import Layout

VIEW_DESCRIPTION = "`summary` leaves out each request's `start` and `metadata`. The default is `full`."


def _allow_single_value(schema: dict[str, Any]) -> None:
    """Widen a filter's JSON Schema from a list to one value, a list or null, so generated clients may pass any."""
    list_schema = {"type": schema.pop("type"), "items": schema.pop("items")}
    value_schema = list_schema["items"]
    schema["anyOf"] = [value_schema, list_schema, {"type": "null"}]


Value = TypeVar("Value")
# A filter is a parameter that may be repeated. An item of the list must match one of the filter's values.
Filter = Annotated[
    list[Value],
    Field(
        default_factory=list, json_schema_extra=_allow_single_value, description="Repeat it to match any of several."
    ),
]


class ReadinessQuery(BaseModel):
    """The parameter that says whether `/readyz` judges the whole service or only the API."""

    scope: Literal["service", "api"] = Field("service", description="`api` leaves out the workers and the queue.")


class LineQuery(BaseModel):
    """The parameters for storing or checking a line."""

    layout: Layout = Field(
        "straight", description="The layout against which the line's pins and groups are checked. A `u` allows more."
    )


class BalanceQuery(BaseModel):
    """The parameter that says whether a posted balance is stored."""

    store: bool = Field(True, description="With `false` the balance is only checked: the reply is 200, and has no id.")


class ViewQuery(BaseModel):
    """The parameter that says how much of a job or a study to send."""

    view: View = "full"


class _StrictQuery(BaseModel):
    """A query that refuses unknown parameters.

    Unlike in a body, an empty value is refused too. Read as no filter at all, it would list everything.
    """

    model_config = ConfigDict(extra="forbid")


class PageQuery(_StrictQuery):
    """The parameters that choose one page of a list. Each subclass adds the filters of its own list."""

    limit: int = Field(50, ge=1, le=500)
    cursor: Annotated[str, Field(pattern=ID_PATTERN)] | None = None

    @field_validator("cursor", mode="before")
    @classmethod
    def _drop_empty_cursor(cls, cursor: object) -> object:
        """Treat an empty cursor as none, which asks for the first page."""
        return cursor or None

    @property
    def listing(self) -> Listing:
        """Return the page's size, cursor and filters in the store's form. The filters are the non-empty list fields."""
        filters = {name: values for name, values in self if isinstance(values, list) and values}
        return Listing(filters, self.limit, self.cursor)


class LineListQuery(PageQuery):
    """The parameters for listing lines."""

    name: Filter[Text]
    external_id: Filter[Name]
    revision: Filter[Name]


class StudyListQuery(PageQuery):
    """The parameters for listing studies."""

    view: View = Field("full", description=VIEW_DESCRIPTION)
    status: Filter[Status]
    line_id: Filter[Name]
    external_id: Filter[Name]


class JobListQuery(StudyListQuery):
    """The parameters for listing jobs, which are those for studies and a filter by study."""

    study_id: Filter[Name]


class BalanceListQuery(PageQuery):
    """The parameters for listing balances."""

    line_id: Filter[Name]
    job_id: Filter[Name]
    name: Filter[Name]


class ExportQuery(_StrictQuery):
    """The parameters for exporting a balance as a file."""

    headers: Literal["fields", "words"] = Field(
        "fields", description="For `xlsx`: `words` writes `Standard deviation` for `time_sd`, and names the tasks."
    )
    format: ExportFormat = Field(
        "csv", description="`svg` is the load or Gantt chart, `diagram` the precedence diagram, `html` the report."
    )


class TemplateQuery(_StrictQuery):
    """The parameter that chooses the file format of the blank task table."""

    format: Literal["xlsx", "csv"] = "xlsx"
