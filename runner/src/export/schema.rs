//! A JSON Schema for case files, built from the same tables as their parser.

use orthodox_cases::{Entry, Feature, Rule};
use serde_json::{Value, json};

pub(crate) fn schema() -> Value {
    let def = |name: &str| json!({ "$ref": format!("#/$defs/{name}") });
    let one_or_list = |item: Value| json!({ "anyOf": [item, { "type": "array", "items": item }] });
    let record = |required: &[&str], properties: Value| json!({ "type": "object", "required": required, "additionalProperties": false, "properties": properties });
    let rules: Vec<_> = Rule::ALL.iter().map(|rule| rule.id()).collect();
    let features = Feature::ALL
        .iter()
        .flat_map(|feature| [feature.key().into(), format!("no {}", feature.key())]);
    let entries: Vec<_> = Entry::ALL
        .iter()
        .filter(|&&entry| entry != Entry::MatrixHook)
        .map(|entry| entry.name())
        .collect();
    let value = json!({ "type": ["string", "integer"] });
    let matrix = json!({ "anyOf": [def("name"), {
        "type": "array", "minItems": 16, "maxItems": 16, "items": { "type": ["number", "string"] },
        "description": "16 numbers, column by column",
    }] });
    let mut pins = json!({ "error": value, "mode": value });
    for stack in ["modelview", "projection", "texture", "color"] {
        pins[stack] = matrix.clone();
        pins[format!("{stack}_depth")] = value.clone();
    }
    let identifier = json!({ "type": ["string", "integer"], "pattern": "^[a-z0-9_]+$" });

    let mut schema = record(
        &[],
        json!({
            "include": one_or_list(json!({ "type": "string", "description": "A file whose definitions to use" })),
            "define": { "type": "object", "description": "Text, steps or sets of choices, used as $name" },
            "cases": { "type": "array", "items": def("case") },
        }),
    );
    schema["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
    schema["title"] = "Orthodox case file".into();
    schema["$defs"] = json!({
        "name": { "type": "string", "pattern": "\\$", "description": "Text with a $name in it" },
        "case": record(&["name", "steps"], json!({
            "name": identifier,
            "about": { "type": "string", "description": "The fault that the case would show" },
            "rules": one_or_list(json!({ "anyOf": [{ "enum": rules }, def("name")] })),
            "needs": def("needs"),
            "for": def("for"),
            "steps": def("step"),
        })),
        "needs": one_or_list(json!({ "anyOf": [
            { "enum": features.collect::<Vec<String>>() },
            { "type": "string", "pattern": "[<>=]", "description": "A comparison of limits" },
            def("name"),
        ] })),
        "for": { "type": "object", "description": "Each parameter's set of choices" },
        "step": { "anyOf": [
            {
                "type": "string",
                "pattern": format!("^\\s*(/[/*]|(name\\d+\\s*=\\s*)?({})\\s*\\()", entries.join("|")),
                "description": "A GL call as in C, without its output pointer",
            },
            def("name"),
            { "type": "array", "items": def("step") },
            record(&["expect"], json!({ "expect": record(&[], pins) })),
            record(&["needs"], json!({ "needs": def("needs") })),
            record(&["repeat", "steps"], json!({ "repeat": value, "as": identifier, "steps": def("step") })),
            record(&["for", "steps"], json!({ "for": def("for"), "steps": def("step") })),
            { "type": "object", "propertyNames": { "pattern": "/[/*]" }, "minProperties": 1, "maxProperties": 1,
              "description": "A call whose comment has a colon in it" },
        ] },
    });
    schema
}
