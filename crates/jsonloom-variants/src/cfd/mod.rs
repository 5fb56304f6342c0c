//! [`Cfd`]: tagged unions from conditional functional dependencies (Klessinger et al.).

mod compose;
mod discover;
mod options;
mod plan;
mod relation;
mod types;
mod walk;
mod write;

use jsonloom_gold::Plan;
use jsonloom_json::{Kind, Node};
use jsonloom_schema::Schema;

use crate::budget::Budget;
use crate::values::conventional_schema;
use crate::{Notice, Proposal, Rule};
pub use options::Cfd;
use relation::Relation;
use walk::RuleWalk;

impl Cfd {
    /// Finds the rules at every path of `documents`.
    pub fn infer<'a>(
        &self,
        documents: impl IntoIterator<Item = impl Into<Node<'a>>>,
    ) -> Dependencies {
        let documents: Vec<_> = documents.into_iter().map(Into::into).collect();
        let mut walk = RuleWalk::new(self, Budget::for_documents(self.budget, &documents));
        let (unions, tags) = walk.documents(&documents).unzip();
        let RuleWalk { rules, mut notices, budget, is_cut_short, .. } = walk;
        if rules.is_empty() && !is_cut_short {
            notices.push(Notice::NoRule);
        }
        let base = self.base.clone().unwrap_or_else(|| conventional_schema(&documents));
        Dependencies {
            schema: unions.clone().map_or_else(|| base.clone(), |t| compose::compose(&base, t)),
            base,
            unions: unions.unwrap_or_else(|| true.into()),
            plan: plan::plan(&tags.unwrap_or_default(), &documents),
            rules,
            notices,
            steps: budget.spent(),
        }
    }

    /// The keys directly in `objects` that have rules, best first. Other values are skipped.
    ///
    /// A score is the share of the objects that the key's rules cover. No schema is built.
    pub fn propose<'a>(
        &self,
        objects: impl IntoIterator<Item = impl Into<Node<'a>>>,
    ) -> Vec<Proposal> {
        let objects = objects.into_iter().map(Into::into);
        let objects: Vec<_> = objects.filter(|node| node.kind() == Kind::Object).collect();
        let mut budget = Budget::for_documents(self.budget, &objects);
        let relation = Relation::encode(&objects);
        discover::rank(&discover::discover(self, &relation, &mut budget), objects.len())
    }
}

/// What [`Cfd::infer`] found.
#[derive(Clone, Debug)]
pub struct Dependencies {
    schema: Schema,
    base: Schema,
    unions: Schema,
    plan: Plan,
    rules: Vec<Rule>,
    notices: Vec<Notice>,
    steps: u64,
}

impl Dependencies {
    /// The `allOf` of [`Self::base`] and [`Self::unions`]; without rules, the base alone.
    pub fn schema(&self) -> &Schema {
        &self.schema
    }

    /// The base schema, the paper's *S*.
    pub fn base(&self) -> &Schema {
        &self.base
    }

    /// The rules as a schema, the paper's *T*.
    pub fn unions(&self) -> &Schema {
        &self.unions
    }

    /// A plan with a union at each path that has rules, on the tag whose rules cover most objects.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The rules, by path, tag, value and sibling.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// What to tell the user.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// How many steps of the budget it took.
    pub fn steps(&self) -> u64 {
        self.steps
    }
}
