//! [`Subschema`]: a compiled schema as it is written, with its references resolved.

use std::collections::HashSet;
use std::fmt;

use jsonloom_json::Node;

use crate::Types;
use crate::draft::{Draft, is_schema};
use crate::load::Dialect;
use crate::path::pointer_to;
use crate::program::Program;

/// A schema in one of the documents that a validator read. Start at
/// [`Validator::root`](crate::Validator::root).
///
/// ```
/// let validator = jsonloom_schema::Validator::parse(
///     r##"{"items": {"$ref": "#size"}, "$defs": {"n": {"$anchor": "size", "minimum": 1}}}"##,
/// )?;
/// let root = validator.root();
/// let items = root.inside(root.get("items").ok_or("no items")?);
/// let size = items.references().next().flatten().ok_or("no target")?;
/// assert_eq!(size.get("minimum").map(|limit| limit.to_string()), Some("1".into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Subschema<'v> {
    program: &'v Program,
    source: usize,
    node: Node<'v>,
    dialect: Dialect,
}

impl<'v> Subschema<'v> {
    pub(crate) fn root(program: &'v Program) -> Self {
        let (node, dialect) = program.start;
        Self { program, source: 0, node: program.sources[0].node(node), dialect }
    }

    /// Its JSON, which is an object or a boolean.
    pub fn node(self) -> Node<'v> {
        self.node
    }

    /// The draft that it is written in.
    pub fn draft(self) -> Draft {
        self.dialect.draft
    }

    /// It, and the subschemas that may apply to the same value: through references, `allOf`, `anyOf`,
    /// `oneOf`, `then`, `else` and dependencies, but not `not` or `if`. Each comes once.
    pub fn in_place(self) -> Vec<Self> {
        let (mut all, mut seen, mut next) = (vec![self], HashSet::from([self.id()]), 0);
        while let Some(&site) = all.get(next) {
            let lists = ["allOf", "anyOf", "oneOf"].into_iter().flat_map(|key| site.elements(key));
            let maps = ["dependentSchemas", "dependencies"].into_iter();
            let inner = lists
                .chain(["then", "else"].into_iter().filter_map(|key| site.get(key)))
                .chain(maps.flat_map(|key| site.members(key)).map(|(_, node)| node));
            let inner = inner.filter(|&node| is_schema(node)).map(|node| site.inside(node));
            all.extend(site.references().flatten().chain(inner).filter(|it| seen.insert(it.id())));
            next += 1;
        }
        all
    }

    /// A key that no other subschema of the same validator has.
    pub fn id(self) -> (usize, usize) {
        (self.source, self.node.id())
    }

    /// The value of a keyword that bears on validation or holds subschemas, if it is in force: the
    /// dialect has it, and no `$ref` cancels it.
    pub fn get(self, keyword: &str) -> Option<Node<'v>> {
        self.node.get(keyword).filter(|_| self.dialect.is_in_force(keyword, self.node))
    }

    /// What its `type` allows, with OpenAPI 3.0's `nullable`. It is empty if there is no `type`.
    pub fn types(self) -> Types {
        self.dialect.types(self.node)
    }

    /// The keys that its `required` asks for. In OpenAPI 3.0 none that is `readOnly` or `writeOnly` is.
    pub fn required(self) -> impl Iterator<Item = &'v str> + use<'v> {
        self.dialect.required(self.node)
    }

    /// The elements of the keyword's value, if that is an array.
    pub fn elements(self, keyword: &str) -> impl Iterator<Item = Node<'v>> + use<'v> {
        self.get(keyword).and_then(Node::as_array).into_iter().flatten()
    }

    /// The members of the keyword's value, if that is an object.
    pub fn members(self, keyword: &str) -> impl Iterator<Item = (&'v str, Node<'v>)> + use<'v> {
        self.get(keyword).and_then(Node::as_object).into_iter().flatten()
    }

    /// The subschema at `node`, which one of its keywords holds.
    #[must_use]
    pub fn inside(self, node: Node<'v>) -> Self {
        let own = self.program.dialects.get(&(self.source, node.id()));
        Self { node, dialect: own.copied().unwrap_or(self.dialect), ..self }
    }

    /// Where its `$ref`, `$dynamicRef` and `$recursiveRef` lead.
    ///
    /// A target is `None` if it depends on the way by which the reference is reached, or if the
    /// validator never gets there, as in a `then` without an `if`.
    pub fn references(self) -> impl Iterator<Item = Option<Self>> {
        let keywords = ["$ref", "$dynamicRef", "$recursiveRef"].into_iter();
        let references = keywords.filter_map(move |keyword| self.get(keyword));
        references.filter(|uri| uri.as_str().is_some()).map(move |uri| {
            let ((source, id), dialect) = (*self.program.targets.get(&(self.source, uri.id()))?)?;
            Some(Self { source, node: self.program.sources[source].node(id), dialect, ..self })
        })
    }

    /// Whether a metaschema other than those of the drafts says what its keywords mean.
    pub fn has_custom_dialect(self) -> bool {
        self.dialect.is_custom
    }

    /// Where it is written, such as `#/$defs/Order`. Outside the schema's own document, that
    /// document's file or URI comes first.
    pub fn location(self) -> String {
        let source = &self.program.sources[self.source];
        let name = if self.source == 0 { String::new() } else { source.name() };
        format!("{name}#{}", pointer_to(source.document.root(), self.node.id()))
    }

    /// Its URI, if it is a standard metaschema or lies in one.
    pub fn standard_uri(self) -> Option<String> {
        let source = Some(&self.program.sources[self.source]).filter(|source| source.standard)?;
        let id = source.document.root().get(self.dialect.id_keyword())?.as_str()?;
        Some(format!("{}#{}", id.trim_end_matches('#'), source.position(self.node).pointer))
    }
}

impl fmt::Debug for Subschema<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Subschema").field(&self.node).finish()
    }
}
