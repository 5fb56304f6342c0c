//! [`Grafter`]: infers the schemas of new fields and variants, in the words of their surroundings.

use foldhash::HashMap;
use jsonloom::json::{Node, Pointer, Syntax};
use jsonloom::schema::{DefNames, Reference, Subschema, Type, is_quotable, type_name};
use jsonloom::{Auto, Decision, Document, Draft, Hint, Method, Reader, Schema, Strictness};

use crate::Error;
use crate::atlas::{Atlas, path_of};
use crate::text::Edits;

pub(crate) struct Grafter<'a, 'v> {
    atlas: &'a Atlas<'v>,
    strictness: Strictness,
    /// The names that are taken in each resource, by its id.
    names: HashMap<usize, DefNames>,
}

impl<'a, 'v> Grafter<'a, 'v> {
    pub(crate) fn new(atlas: &'a Atlas<'v>, strictness: Strictness) -> Self {
        Self { atlas, strictness, names: HashMap::default() }
    }

    fn infer(&self, auto: Auto, lines: impl Iterator<Item = String>) -> Result<Schema, Error> {
        let text: String = lines.map(|line| line + "\n").collect();
        let mut reader =
            Reader::new(text.into_bytes()).lenient(true).max_depth(Syntax::MAX_DEPTH + 1);
        Ok(Method::Auto(auto.strictness(self.strictness)).infer(&mut reader)?.schema)
    }

    /// The schema that inference gives `values` under `key`, with its definitions.
    pub(crate) fn learn(&self, key: &str, values: &[Document]) -> Result<Schema, Error> {
        let quoted = Document::build(|out| out.string(key));
        let record = Auto::new().hint(Hint::new(Decision::Record, Pointer::root()));
        let mut outer =
            self.infer(record, values.iter().map(|value| format!("{{{quoted}:{value}}}")))?;
        let is_recursive = refers_to_root(&mut outer);
        let mut outer = outer.into_keywords();
        match outer.properties.remove(key).filter(|_| !is_recursive) {
            Some(field) => {
                let mut field = field.into_keywords();
                field.defs = outer.defs;
                Ok(field.into())
            }
            // The values hold objects that are like the one that was put around them.
            None => self.learn_bare(values),
        }
    }

    /// The schema of `values` as documents. It never refers to its own root.
    pub(crate) fn learn_bare(&self, values: &[Document]) -> Result<Schema, Error> {
        let mut schema = self.infer(Auto::new(), values.iter().map(ToString::to_string))?;
        if !refers_to_root(&mut schema) {
            return Ok(schema);
        }
        // No inferred name is in lower case.
        let name = Reference::Def("node".to_owned());
        schema.for_each_reference(|it| {
            if *it == Reference::Root {
                *it = name.clone()
            }
        });
        let mut body = schema.into_keywords();
        Ok(Schema::build(|outer| {
            (outer.reference, outer.defs) = (Some(name), std::mem::take(&mut body.defs));
            outer.defs.insert("node".to_owned(), body.into());
        }))
    }

    /// `schema` as it is written inside `site`. Its definitions go to those of the resource there,
    /// and so does the schema itself if it is to have a `name`.
    pub(crate) fn plant(
        &mut self,
        schema: Schema,
        (site, name): (Subschema<'v>, Option<&str>),
        edits: &mut Edits,
    ) -> Document {
        let (draft, resource) = (site.draft(), self.resource(site));
        let keyword = ["$defs", "definitions"]
            .into_iter()
            .find(|key| resource.get(key).is_some_and(|it| it.as_object().is_some()));
        let keyword = keyword.unwrap_or(draft.defs_keyword());
        let taken = self.names.entry(resource.id()).or_insert_with(|| {
            let mut taken = DefNames::new("");
            let old = resource.get(keyword).and_then(Node::as_object).into_iter().flatten();
            old.for_each(|(name, _)| drop(taken.claim(name)));
            taken
        });
        let name = name.map(|name| taken.claim(&type_name(name)));
        let mut schema = schema.into_keywords();
        let defs = std::mem::take(&mut schema.defs);
        let names: HashMap<_, _> = defs
            .keys()
            .map(|old| {
                let (own, outer) = (type_name(old), name.as_deref().unwrap_or_default());
                let wanted = if taken.is_taken(&own) { format!("{outer}{own}") } else { own };
                (old.clone(), taken.claim(&wanted))
            })
            .collect();
        let refer = |name: &str| Reference::Uri(format!("#/{keyword}/{name}"));
        let write = |mut schema: Schema| {
            schema.for_each_reference(|reference| {
                if let Reference::Def(old) = reference
                    && let Some(new) = names.get(old)
                {
                    *reference = refer(new);
                }
            });
            schema.to_fragment(draft)
        };
        let mut written = write(schema.into());
        if let Some(name) = &name {
            let reference = write(refer(name).into());
            edits.add_under(resource, keyword, name, std::mem::replace(&mut written, reference));
        }
        defs.into_iter()
            .for_each(|(old, def)| edits.add_under(resource, keyword, &names[&old], write(def)));
        written
    }

    /// The schema that `#` stands for at `site`.
    fn resource(&self, site: Subschema<'v>) -> Node<'v> {
        let (root, keyword) =
            (self.atlas.root.node(), if site.draft() == Draft::Draft4 { "id" } else { "$id" });
        let is_resource = |node: &Node<'_>| {
            let is_cancelled = site.draft() <= Draft::Draft7 && node.get("$ref").is_some();
            node.get(keyword)
                .and_then(Node::as_str)
                .is_some_and(|id| !id.starts_with('#') && !is_cancelled)
        };
        let trail = self.atlas.trail(&path_of(root, site.node())).unwrap_or_default();
        trail.into_iter().rfind(is_resource).unwrap_or(root)
    }
}

fn refers_to_root(schema: &mut Schema) -> bool {
    let mut does = false;
    schema.for_each_reference(|reference| does |= *reference == Reference::Root);
    does
}

/// Makes `schema` require `tag` at `path`, or forbid the path's first key if there is no tag.
pub(crate) fn pin(schema: Schema, path: &[&str], tag: Option<&Document>) -> Schema {
    let Some((&key, below)) = path.split_first() else {
        return Schema::build(|only| only.constant = tag.cloned());
    };
    let mut schema = schema.into_keywords();
    if !is_quotable(key) {
        return schema.into();
    }
    schema.types = Type::Object.into();
    schema.key_order.lead_with(key);
    if tag.is_some() {
        let inner = schema.properties.remove(key).unwrap_or_else(|| true.into());
        schema.properties.insert(key.to_owned(), pin(inner, below, tag));
        schema.required.insert(key.to_owned());
    } else if schema.additional_properties != Some(false.into()) {
        schema.properties.insert(key.to_owned(), false.into());
    }
    schema.into()
}
