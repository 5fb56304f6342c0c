//! [`Atlas`]: the subschemas of a schema, and what applies each of them.

use foldhash::{HashMap, HashSet};
use jsonloom::json::{Kind, Node, Segment};
use jsonloom::schema::Subschema;

/// The keywords whose value is a subschema or a list of them.
const DIRECT: &str = "additionalProperties items additionalItems prefixItems contains propertyNames \
                      unevaluatedProperties unevaluatedItems allOf anyOf oneOf not if then else";

/// The keywords whose value has a subschema under each key.
const KEYED: [&str; 4] = ["properties", "patternProperties", "dependentSchemas", "dependencies"];

/// The [`Subschema::id`], of which the first half is 0 in the text that is updated.
pub(crate) type SiteId = (usize, usize);

pub(crate) struct Atlas<'v> {
    pub(crate) root: Subschema<'v>,
    sites: HashMap<SiteId, Subschema<'v>>,
    /// The subschemas that apply each, and by which keyword.
    users: HashMap<SiteId, Vec<(SiteId, &'static str)>>,
}

impl<'v> Atlas<'v> {
    pub(crate) fn new(root: Subschema<'v>) -> Self {
        let mut atlas = Self { root, sites: HashMap::default(), users: HashMap::default() };
        let mut pending = vec![root];
        while let Some(site) = pending.pop() {
            if atlas.sites.insert(site.id(), site).is_none() {
                for (keyword, inner) in applied(site) {
                    atlas.users.entry(inner.id()).or_default().push((site.id(), keyword));
                    pending.push(inner);
                }
            }
        }
        atlas
    }

    pub(crate) fn sites(&self) -> impl Iterator<Item = Subschema<'v>> {
        self.sites.values().copied()
    }

    /// The subschema at a node of the text. One that only a dynamic reference reaches is made up.
    pub(crate) fn site(&self, node: Node<'v>) -> Subschema<'v> {
        self.sites.get(&(0, node.id())).copied().unwrap_or_else(|| self.root.inside(node))
    }

    pub(crate) fn has(&self, node: Node<'v>) -> bool {
        self.sites.contains_key(&(0, node.id()))
    }

    /// The union that `site` is a branch of, if it has no other use.
    pub(crate) fn only_union(&self, site: Subschema<'v>) -> Option<(Subschema<'v>, &'static str)> {
        let only_user = |id| match self.users.get(&id)?[..] {
            [only] if id != self.root.id() => Some(only),
            _ => None,
        };
        let (user, keyword) = only_user(site.id())?;
        let (user, keyword) = if keyword == "$ref" { only_user(user)? } else { (user, keyword) };
        (user.0 == 0 && matches!(keyword, "anyOf" | "oneOf")).then(|| (self.sites[&user], keyword))
    }

    /// The nodes from the root to the one at `path`, such as `#/items`, if that is in the text.
    pub(crate) fn trail(&self, path: &str) -> Option<Vec<Node<'v>>> {
        trail(self.root.node(), path.strip_prefix('#')?)
    }

    /// Each use of `site`, and of all that use it in turn, that is not yet `seen`.
    pub(crate) fn uses(
        &self,
        site: Subschema<'v>,
        seen: &mut HashSet<SiteId>,
    ) -> Vec<(Subschema<'v>, &'static str)> {
        let (mut pending, mut uses) = (vec![site.id()], Vec::new());
        while let Some(id) = pending.pop() {
            if seen.insert(id) {
                for &(user, keyword) in self.users.get(&id).into_iter().flatten() {
                    uses.push((self.sites[&user], keyword));
                    pending.push(user);
                }
            }
        }
        uses
    }
}

/// The nodes from `root` to the one at a JSON Pointer.
pub(crate) fn trail<'d>(root: Node<'d>, pointer: &str) -> Option<Vec<Node<'d>>> {
    let mut nodes = vec![root];
    for step in pointer.split('/').skip(1) {
        let at = *nodes.last()?;
        nodes.push(match at.as_array() {
            Some(array) => array.iter().nth(step.parse().ok()?)?,
            None => at.get(&step.replace("~1", "/").replace("~0", "~"))?,
        });
    }
    Some(nodes)
}

/// The path of `node` in the text of `root`, such as `#/items`.
pub(crate) fn path_of(root: Node<'_>, node: Node<'_>) -> String {
    let (mut path, mut at) = ("#".to_owned(), root);
    let holds = |(_, (_, inner)): &(_, (_, Node<'_>))| inner.descendant(node.id()).is_some();
    while let Some((index, (key, inner))) =
        crate::style::items(at).into_iter().enumerate().find(holds)
    {
        let step = match key.and_then(Node::as_str) {
            Some("*") => Segment::Any,
            Some(key) => key.into(),
            None => index.into(),
        };
        (path, at) = (format!("{path}/{step}"), inner);
    }
    path
}

/// The subschemas that `site` applies, to its value or to parts of it.
fn applied(site: Subschema<'_>) -> Vec<(&'static str, Subschema<'_>)> {
    let direct = DIRECT.split(' ').flat_map(|keyword| {
        site.elements(keyword).chain(site.get(keyword)).map(move |node| (keyword, node))
    });
    let keyed = KEYED.into_iter().flat_map(|key| site.members(key).map(move |it| (key, it.1)));
    let inner =
        direct.chain(keyed).filter(|it| matches!(it.1.kind(), Kind::Object | Kind::Boolean));
    let targets = site.references().flatten().map(|target| ("$ref", target));
    inner.map(|(keyword, node)| (keyword, site.inside(node))).chain(targets).collect()
}
