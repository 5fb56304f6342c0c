//! [`Site`]: a schema in its document, and the keywords that are in force there.

use jsonloom_json::Node;
use jsonloom_schema::Draft;

/// A schema, and the resource that it lies in.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub(super) resource: usize,
    pub(super) node: Node<'a>,
    pub(super) draft: Draft,
}

impl<'a> Site<'a> {
    pub(super) fn id(self) -> (usize, usize) {
        (self.resource, self.node.id())
    }

    /// The value of `keyword`, if the draft has it and no `$ref` cancels it.
    pub(super) fn get(self, keyword: &str) -> Option<Node<'a>> {
        let value = self.node.get(keyword)?;
        let in_draft = match keyword {
            "id" => self.draft == Draft::Draft4,
            "$id" | "const" | "contains" | "propertyNames" => self.draft >= Draft::Draft6,
            "if" | "then" | "else" => self.draft >= Draft::Draft7,
            "$recursiveRef" | "$recursiveAnchor" => self.draft == Draft::Draft2019_09,
            "$anchor"
            | "$defs"
            | "minContains"
            | "maxContains"
            | "dependentRequired"
            | "dependentSchemas"
            | "unevaluatedItems"
            | "unevaluatedProperties" => self.draft >= Draft::Draft2019_09,
            "prefixItems" | "$dynamicRef" | "$dynamicAnchor" => self.draft >= Draft::Draft2020_12,
            _ => true,
        };
        let cancelled = self.draft <= Draft::Draft7
            && !matches!(keyword, "$ref" | "definitions")
            && self.node.get("$ref").is_some();
        (in_draft && !cancelled).then_some(value)
    }

    pub(super) fn elements(self, keyword: &str) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.get(keyword).and_then(Node::as_array).into_iter().flatten()
    }

    pub(super) fn members(
        self,
        keyword: &str,
    ) -> impl Iterator<Item = (&'a str, Node<'a>)> + use<'a> {
        self.get(keyword).and_then(Node::as_object).into_iter().flatten()
    }

    /// The name under which a dynamic reference finds it; that of `$recursiveAnchor` is empty.
    pub(super) fn dynamic_anchor(self) -> Option<&'a str> {
        let recursive = self.get("$recursiveAnchor").and_then(Node::as_bool) == Some(true);
        self.get("$dynamicAnchor").and_then(Node::as_str).or(recursive.then_some(""))
    }
}
