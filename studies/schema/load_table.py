"""The study's ``load_table``."""

from pydantic import Field

from studies.schema.base import Model
from studies.schema.values import LoadsOrNone, Spans


class LoadTableEntry(Model):
    """The spans and dead loads for which each type's greatest live load is listed."""

    span: Spans | None = Field(None, description="Spans (m). Default: the demand's range.")
    dead: LoadsOrNone | None = Field(
        None,
        description="Without self-weight (kN/m). Default: the demand's one value, or 0.",
    )
