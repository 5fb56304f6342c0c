//! YAML: what its values are, where they are, and what is refused.

use std::fmt::Write;

use jsonloom_json::{Document, ErrorKind, Format, Input, Reader, Syntax};

use crate::{gzip, read, run};

fn yaml(reader: Reader) -> Reader {
    reader.format(Format::Yaml)
}

#[test]
fn scalars_follow_the_core_schema() {
    for (text, json) in [
        (
            "[no, on, 2026-03-01, 1_000, 12:30, 0X1, -0x1, ., e3]",
            r#"["no","on","2026-03-01","1_000","12:30","0X1","-0x1",".","e3"]"#,
        ),
        ("[~, Null, TRUE, false, '1', \"~\"]", r#"[null,null,true,false,"1","~"]"#),
        ("[0x1F, 0o17, +7, -007, .5, 5., 1.10, 1e400]", "[31,15,7,-7,0.5,5.0,1.10,1e400]"),
        ("0xffffffffffffffffff", "4722366482869645213695"),
        ("[!!str 1, !!int '2', ! 3, !!float 4, !Ref 5]", r#"["1",2,"3",4,5]"#),
        (
            "{1: a, 0x10: b, true: c, ~: d, .inf: e, '<<': f}",
            r#"{"1":"a","0x10":"b","true":"c","~":"d",".inf":"e","<<":"f"}"#,
        ),
        ("a:\nb: |\n  x\n", r#"{"a":null,"b":"x\n"}"#),
    ] {
        assert_eq!(read(text, yaml), json);
    }
    assert_eq!(read("[.nan, -.inf]", |reader| yaml(reader).lenient(true)), "[NaN,-Infinity]");
}

#[test]
fn a_stream_has_several_documents() {
    let text = "# first\n%YAML 1.2\n---\na: 1\n...\n%TAG !e! tag:e,\n# c\n--- !e!x 2\n---\n- |\n  ---\n\u{feff}--- x\n...\ny\n";
    assert_eq!(read(text, yaml), r#"{"a":1} 2 ["---\n"] "x" "y""#);
    assert_eq!(
        read("a: 1\n---\n[\n---\nb: 2\n", |it| yaml(it).skip_invalid(true)).split(" |").next(),
        Some(r#"{"a":1} {"b":2}"#)
    );
}

#[test]
fn own_keys_hide_merged_ones_and_earlier_merges_later_ones() {
    let text = "- &a {x: 1, y: 1}\n- &b {<<: *a, y: 2, z: 2}\n- {w: 3, <<: [{z: 4}, *b]}\n- &k 5\n- *k : *k\n";
    assert_eq!(
        read(text, |reader| yaml(reader).each()),
        r#"{"x":1,"y":1} {"x":1,"y":2,"z":2} {"z":4,"x":1,"y":2,"w":3} 5 {"5":5}"#
    );
    let aliased = "a: &p {rows: [1, 2]}\nb: *p\n";
    assert_eq!(read(aliased, |reader| yaml(reader).at("/*/rows".parse().unwrap())), "1 2 1 2");
}

#[test]
fn places_are_those_of_the_yaml() {
    let text = "é: &n 1\nlist:\n- a: x\nagain: *n\n";
    let document = Document::parse_with(text, Syntax::new().format(Format::Yaml)).unwrap();
    let members = document.root().as_object().unwrap().iter();
    let places: Vec<_> =
        members.map(|(_, it)| document.locator().locate(it).unwrap().to_string()).collect();
    assert_eq!(places, ["1:7", "3:1", "4:8"]);

    let (seen, report) = run(&mut yaml(Reader::new(b"a: 1\n---\n  b: !Ref x\n  b: !Sub y\n")));
    assert_eq!(seen[1], ("3:3".to_owned(), r#"{"b":"y"}"#.to_owned()));
    let [tags, keys] =
        report.map(|it| [it.unknown_tags, it.repeated_keys]).unwrap().map(Option::unwrap);
    assert_eq!((tags.count, tags.location.to_string()), (2, "3:6".into()));
    assert_eq!((keys.count, keys.location.to_string()), (1, "4:3".into()));
}

#[test]
fn what_json_cannot_hold_is_refused_at_its_place() {
    for (text, start) in [
        (&b"a: 1\n---\nb: [1\n"[..], "3:4 Yaml(\"not valid YAML"),
        (b"a: {{ name }}", "1:5 Yaml(\"a sequence or mapping cannot be a key"),
        (b"&a [*a]", "1:5 Yaml(\"this alias is inside"),
        (b"<<: 1", "1:5 Yaml(\"the merge key"),
        (b"!!int 1.5", "1:7 Yaml(\"this value is no !!int"),
        (b"a: .inf", "1:4 NonFinite"),
        (b"a: 1\nb: \xff", "2:4 NotUtf8"),
        (b"a: 1\nb: \0\nc: 2", "2:4 ControlCharacter"),
    ] {
        let outcome = read(text, yaml);
        assert!(outcome.starts_with(start), "{outcome}");
    }
    assert_eq!(read("- &a [[1]]\n- [*a]", |reader| yaml(reader).max_depth(3)), "1:7 TooDeep(3)");
}

#[test]
fn aliases_may_expand_only_so_far() {
    let mut bomb = "a0: &a0 [x]\n".to_owned();
    for level in 1..30 {
        writeln!(bomb, "a{level}: &a{level} [*a{0}, *a{0}, *a{0}]", level - 1).unwrap();
    }
    let long = format!("- &a {}\n{}", "x".repeat(1 << 20), "- *a\n".repeat(40));
    for text in [bomb, long] {
        let error = yaml(Reader::new(text.into_bytes())).documents().unwrap_err();
        assert_eq!(error.kind(), &ErrorKind::AliasLimit(32 << 20));
    }
}

#[test]
fn every_way_of_saving_reads_the_same() {
    let text = "é: |\n  two\n  lines\n---\n- \"a\n  b\"\n";
    let windows = text.replace('\n', "\r\n");
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{windows}");
    for bytes in [windows.into_bytes(), utf16(&marked), marked.into_bytes(), gzip(text.as_bytes())]
    {
        assert_eq!(read(bytes, yaml), r#"{"é":"two\nlines\n"} ["a b"]"#);
    }
}

#[test]
fn a_name_tells_the_format_unless_one_is_set() {
    let named = |name| Reader::new(Input::bytes("a: 1").named(name));
    assert!(named("A.YML").documents().is_ok() && named("a.yaml.gz").document().is_ok());
    assert!(named("a.txt").documents().is_err());
    assert!(named("a.yaml").format(Format::Json).documents().is_err());
}
