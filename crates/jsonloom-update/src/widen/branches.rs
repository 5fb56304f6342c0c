//! New branches of unions, and new cases in chains of `if`.

use jsonloom::json::Kind;
use jsonloom::schema::{Keywords, Subschema, Type};
use jsonloom::{Document, Schema};

use super::{Widener, brief};
use crate::Error;
use crate::graft::pin;
use crate::tally::Demand;

impl<'v> Widener<'_, 'v> {
    pub(super) fn add_variant(
        &mut self,
        site: Subschema<'v>,
        keyword: &'static str,
        tag: &Document,
        values: &[Document],
    ) -> Result<String, Error> {
        let path = self.unions.at(site, keyword).map_or(&[][..], |union| &union.path);
        let schema = if path.is_empty() { true.into() } else { self.grafter.learn_bare(values)? };
        let label =
            tag.root().as_str().filter(|text| text.starts_with(|c: char| c.is_ascii_alphabetic()));
        let label =
            label.map_or_else(|| format!("variant {} {tag}", path.join(" ")), str::to_owned);
        let is_named = site.elements(keyword).all(|branch| branch.get("$ref").is_some());
        let branch = self.plant(pin(schema, path, Some(tag)), site, is_named.then_some(&label));
        site.get(keyword).into_iter().for_each(|list| self.edits.add(list, None, branch.clone()));
        Ok(format!("added a variant for {}", brief(tag)))
    }

    pub(super) fn add_case(
        &mut self,
        site: Subschema<'v>,
        key: &str,
        tag: &Document,
        values: &[Document],
    ) -> Result<String, Error> {
        let then = self.grafter.learn_bare(values)?;
        let then = self.plant(pin(then, &[key], Some(tag)), site, None);
        let condition = pin(true.into(), &[key], Some(tag)).to_fragment(site.draft());
        let otherwise = self.edits.replacement(site.node()).map_or(site.node(), Document::root);
        let case = Document::build(|out| {
            out.object(|out| {
                out.key("if").node(condition.root());
                out.key("then").node(then.root());
                out.key("else").node(otherwise);
            });
        });
        self.edits.replace(site.node(), case);
        Ok(format!("added a case for {}", brief(tag)))
    }

    /// Adds a branch that admits little besides these values, since it would undo the other branches.
    pub(super) fn add_branch(
        &mut self,
        site: Subschema<'v>,
        keyword: &'static str,
        kind: Kind,
        demand: &Demand,
    ) -> Result<String, Error> {
        let mut own = self.grafter.learn(&demand.key, &demand.values)?.into_keywords();
        if own == Keywords::default() {
            own.types = Type::from(kind).into();
        }
        own.types = own.types.iter().filter(|it| it.kind() == kind).collect();
        if own.types == Type::Object.into() {
            own.additional_properties.get_or_insert(false.into());
        }
        let mut schema = Schema::from(own);
        if let Some(union) = self.unions.at(site, keyword).filter(|_| kind == Kind::Object)
            && let Some(key) = union.path.first()
            && demand.values.iter().all(|value| value.root().get(key).is_none())
        {
            schema = pin(schema, &union.path, None);
        }
        let branch = self.plant(schema, site, None);
        site.get(keyword).into_iter().for_each(|list| self.edits.add(list, None, branch.clone()));
        Ok(format!("added a branch of the type {kind}"))
    }
}
