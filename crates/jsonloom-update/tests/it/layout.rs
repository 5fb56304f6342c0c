//! What is added looks like the rest, and the rest stays as it is.

use jsonloom::schema::Validator;
use jsonloom_update::{Error, Reader, Updater};
use serde_json::json;

use crate::update;

#[test]
fn a_valid_input_leaves_every_byte() {
    let schema =
        "\u{feff} {\"type\" :\t\"number\", \"x-y\": 1.50e0 ,\"title\":\"\\u00e5\"}\r\n\r\n";
    let update = update(schema, &[json!(1)]).unwrap();
    assert_eq!((&*update.text, update.changes.len()), (schema, 0));
}

#[test]
fn an_edit_follows_the_layout_around_it() {
    let dense =
        r#"{"title":"\"}]\\","properties":{"a":{}},"required":["a"],"additionalProperties":false}"#;
    let tabs = "{\r\n\t\"required\": [\r\n\t\t\"a\",\r\n\t\t\"b\"\r\n\t],\r\n\t\"properties\": {},\r\n\t\"additionalProperties\": false\r\n}\r\n";
    let ours = "{\n  \"properties\": {\n    \"a\": { \"type\": \"integer\" }\n  },\n  \"additionalProperties\": false\n}\n";
    let cases = [
        (dense, dense.replace(r#"{}},"required":["a"]"#, r#"{},"b":{"type":"boolean"}}"#)),
        (
            tabs,
            tabs.replace("\t\t\"a\",\r\n", "").replace(
                "{},",
                "{\r\n\t\t\"b\": {\r\n\t\t\t\"type\": \"boolean\"\r\n\t\t}\r\n\t},",
            ),
        ),
        (ours, ours.replace("\" }\n", "\" },\n    \"b\": { \"type\": \"boolean\" }\n")),
    ];
    for (old, new) in cases {
        assert_eq!(update(old, &[json!({"b": true})]).unwrap().text, new);
    }
}

fn update_file(name: &str, schema: &str, document: &str) -> Result<String, Error> {
    let updater = Updater::new().options(Validator::builder().lenient(true)).file(name);
    Ok(updater.update(schema, &mut Reader::new(document.as_bytes()))?.text)
}

#[test]
fn yaml_keeps_its_comments_and_style() {
    let old = "# A pet.\nrequired:\n- name # always\n- kind\nproperties:\n  name:\n    type: string # or not\n    \
               description: |\n      Its name.\n\n  # What it is.\n  kind: {enum: [cat, 'dog']}\n  \
               legs:\n    const: 4\nadditionalProperties: false\n";
    let new = (old.replace("- name # always\n", "").replace("'dog']", "'dog', \"no\"]")).replace(
        "const: 4\n",
        "enum: [4, 2]\n  tags:\n    type: array\n    items:\n      type: string\n",
    );
    let document = r#"{"kind": "no", "legs": 2, "tags": ["a"]}"#;
    for newline in ["\n", "\r\n"] {
        let updated = update_file("pet.yaml", &old.replace('\n', newline), document).unwrap();
        assert_eq!(updated, new.replace('\n', newline));
    }
    let nullable = update_file("pet.yaml", old, r#"{"name": null, "kind": "cat"}"#).unwrap();
    assert_eq!(nullable, old.replace("type: string", "type: [string, \"null\"]"));
}

#[test]
fn json5_keeps_its_comments() {
    let old = "{\n  // Both.\n  required: ['a', 'b'],\n  properties: {\n    a: {maximum: 0x10 /* } */} // small\n  },\n  additionalProperties: false,\n}";
    let new = (old.replace(", 'b'", "").replace("0x10", "20"))
        .replace("} // small", "}, // small\n    \"c\": {\"type\": \"boolean\"}");
    assert_eq!(update_file("s.json", old, r#"{"a": 20, "c": true}"#).unwrap(), new);
}

#[test]
fn an_anchor_that_is_used_elsewhere_is_not_edited() {
    let schema = "properties:\n  a: &size\n    maximum: 1\n  b: *size\n";
    assert!(matches!(update_file("s.yaml", schema, r#"{"a": 2}"#), Err(Error::Layout)));
    assert_eq!(
        update_file("s.yaml", schema, r#"{"b": 2}"#).unwrap(),
        schema.replace("*size", "{maximum: 2}")
    );
}
