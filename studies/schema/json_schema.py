"""The study file's JSON Schema, for editors."""

from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from studies.schema.study import Study


class _AsTyped(GenerateJsonSchema):
    """Describes what is typed, not what is held: no nulls, and no defaults in SI units."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema() -> dict[str, Any]:
    """Generated from the models."""
    schema = Study.model_json_schema(schema_generator=_AsTyped)
    member, prestress, topping = (
        schema["$defs"][name]["properties"] for name in ("Member", "PrestressEntry", "ToppingEntry")
    )
    topping["concrete"] = {"anyOf": [{"type": "string"}, topping["concrete"]]}
    study = schema["properties"]
    for keys, key in (
        (study, "concrete"),
        (study, "steel"),
        (member, "profiles"),
        (prestress, "strand"),
    ):
        listed = keys[key]
        one = {"anyOf": [{"type": "string"}, listed["items"]]}
        described = {"description": listed.pop("description")} if "description" in listed else {}
        keys[key] = {"anyOf": [one, listed | {"items": one}], **described}
    schema["anyOf"] = [{"required": schema.pop("required")}, {"required": ["parts"]}]
    return {"$schema": _AsTyped.schema_dialect, **schema}
