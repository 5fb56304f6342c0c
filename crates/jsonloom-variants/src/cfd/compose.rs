//! [`compose`]: the `allOf` of a base schema and the rules, with the base's references intact.

use jsonloom_json::{Document, Node, Value, ValueWriter, with_stack};
use jsonloom_schema::{Draft, Keywords, Reference, Schema};

/// Where the base is in the composite schema.
const BASE: &str = "/allOf/0";

/// The keywords that hold definitions. They stay at the root, where tools look for them.
const DEFINITIONS: [&str; 2] = ["$defs", "definitions"];

/// The keywords that give a schema its URI, since draft 6 and before.
const IDS: [&str; 2] = ["$id", "id"];

/// Moves `base` one level down, beside `unions`. A reference to its root does not gain the rules.
pub(super) fn compose(base: &Schema, unions: Schema) -> Schema {
    let mut root = Keywords::default();
    let mut base = base.clone();
    let is_recursive = has_key(base.to_fragment(Draft::default()).root(), "$recursiveRef");
    if let Some(base) = base.keywords_mut() {
        root.other.extend(base.other.remove_entry("$schema"));
        if is_recursive {
            // A `$recursiveRef` can only point to the root of a resource, so the base becomes one.
            let id = || Document::build(|out| out.string("base"));
            base.other.entry("$id".to_owned()).or_insert_with(id);
        } else {
            let id =
                IDS.into_iter().find_map(|name| Some((name, uri(base.other.get(name)?.root())?)));
            let (name, id) = id.map(|(name, id)| (name, id.to_owned())).unzip();
            root.other.extend(name.and_then(|name| base.other.remove_entry(name)));
            Mover { id: id.as_deref().unwrap_or_default(), is_embedded: false }.keywords(base);
            root.other.extend(DEFINITIONS.iter().filter_map(|&name| base.other.remove_entry(name)));
            root.defs = std::mem::take(&mut base.defs);
        }
    }
    root.all_of = vec![base, unions];
    root.into()
}

fn has_key(node: Node<'_>, key: &str) -> bool {
    with_stack(|| match node.value() {
        Value::Object(object) => {
            object.iter().any(|(own, value)| own == key || has_key(value, key))
        }
        Value::Array(array) => array.iter().any(|element| has_key(element, key)),
        _ => false,
    })
}

/// The URI that an `$id` gives, unless it is only an anchor.
fn uri(id: Node<'_>) -> Option<&str> {
    id.as_str()?.split('#').next().filter(|uri| !uri.is_empty())
}

/// Redirects the references into the base.
#[derive(Clone, Copy)]
struct Mover<'i> {
    /// The base's own URI.
    id: &'i str,
    /// Inside a subschema with a URI of its own, where `#` is not the base.
    is_embedded: bool,
}

impl Mover<'_> {
    /// What `reference` becomes, if it changes.
    fn moved(self, reference: &str) -> Option<String> {
        let (uri, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let is_base = if uri.is_empty() {
            !self.is_embedded
        } else {
            let before = self.id.strip_suffix(uri.trim_start_matches("./"));
            before
                .is_some_and(|rest| rest.is_empty() || rest.ends_with('/') || uri.starts_with('/'))
        };
        let steps = Reference::fragment_pointer(fragment).filter(|_| is_base)?;
        let stays = steps.first().is_some_and(|first| DEFINITIONS.contains(&first.as_str()));
        (!stays).then(|| format!("{uri}#{BASE}{fragment}"))
    }

    fn enter<'n>(mut self, get: impl Fn(&str) -> Option<Node<'n>>) -> Self {
        self.is_embedded |= IDS.into_iter().filter_map(get).any(|id| uri(id).is_some());
        self
    }

    fn keywords(self, keywords: &mut Keywords) {
        let mover = self.enter(|name| keywords.other.get(name).map(Document::root));
        let target = match &keywords.reference {
            Some(Reference::Root) => Some(format!("#{BASE}")),
            Some(Reference::Uri(uri)) => mover.moved(uri),
            _ => None,
        };
        if let Some(uri) = target {
            keywords.reference = Some(Reference::Uri(uri));
        }
        for (name, value) in &mut keywords.other {
            *value = Document::build(|out| mover.keyword(name, value.root(), out));
        }
        for inner in keywords.subschemas_mut().filter_map(Schema::keywords_mut) {
            with_stack(|| mover.keywords(inner));
        }
    }

    /// Copies the value of a keyword that the syntax tree has no field for.
    fn keyword(self, name: &str, value: Node<'_>, out: ValueWriter<'_>) {
        match (name, value.value()) {
            ("$ref" | "$dynamicRef", Value::String(uri)) => {
                out.string(self.moved(uri).as_deref().unwrap_or(uri));
            }
            ("const" | "enum" | "default" | "examples", _) => out.node(value),
            (
                "properties" | "patternProperties" | "dependencies" | "dependentSchemas" | "$defs"
                | "definitions",
                Value::Object(named),
            ) => out.object(|out| named.iter().for_each(|(key, s)| self.schema(s, out.key(key)))),
            _ => self.schema(value, out),
        }
    }

    /// Copies a schema, or a list of them.
    fn schema(self, node: Node<'_>, out: ValueWriter<'_>) {
        with_stack(|| match node.value() {
            Value::Object(object) => {
                let mover = self.enter(|name| object.get(name));
                out.object(|out| object.iter().for_each(|(k, v)| mover.keyword(k, v, out.key(k))));
            }
            Value::Array(list) => {
                out.array(|out| list.iter().for_each(|schema| self.schema(schema, out.element())));
            }
            _ => out.node(node),
        });
    }
}
