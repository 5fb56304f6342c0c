# The hooks need the `jsonloom` command on the path. docs/guide.md has a recipe.
- id: jsonloom-validate
  name: Validate files against a JSON Schema
  description: Give the schema as the first of `args`.
  entry: jsonloom validate
  language: system
  types_or: [json, yaml]
  require_serial: true
- id: jsonloom-check
  name: Check JSON Schemas
  description: Checks that schemas are valid, resolvable and well formed.
  entry: jsonloom check
  language: system
  files: (^|[./])schema\.(json|ya?ml)$
