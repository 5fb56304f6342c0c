//! What is added looks like the rest, and the rest stays as it is.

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
