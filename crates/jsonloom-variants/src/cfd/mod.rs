//! [`Cfd`]: tagged unions from conditional functional dependencies (Klessinger et al.).

mod compose;
mod discover;
mod plan;
mod relation;
mod rule;
mod types;
mod walk;
mod write;

use jsonloom_gold::Plan;
use jsonloom_json::{Kind, Node};
use jsonloom_schema::Schema;

use crate::budget::Budget;
use crate::values::conventional_schema;
use crate::{Amount, Notice, Proposal, Unions};
use relation::Relation;
pub use rule::{NearRule, Outlier, Rule};
use walk::Walk;

/// Finds rules of the form "where this key has this value, that sibling has that type".
///
/// ```
/// use jsonloom_variants::{Amount, Cfd, Unions};
///
/// let cfd = Cfd::new().min_support(Amount::share(0.35)?).unions(Unions::AnyOf).presence(true);
/// # Ok::<(), jsonloom_variants::SettingError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cfd {
    min_support: Amount,
    heuristics: bool,
    presence: bool,
    max_outliers: Amount,
    unions: Unions,
    base: Option<Schema>,
    budget: Option<u64>,
}

impl Cfd {
    /// The paper's method, at 15% support.
    pub fn new() -> Self {
        Self {
            min_support: Amount::DEFAULT_SUPPORT,
            heuristics: true,
            presence: false,
            max_outliers: Amount::count(0),
            unions: Unions::default(),
            base: None,
            budget: None,
        }
    }

    /// Sets how many of the objects at a path must have a tag value for it to give rules.
    #[must_use]
    pub fn min_support(self, min_support: Amount) -> Self {
        Self { min_support, ..self }
    }

    /// Sets whether the default heuristics apply (section 4.2.1): constant attributes and values
    /// seen once are ignored, and the rules of one tag value are written as one.
    #[must_use]
    pub fn heuristics(self, heuristics: bool) -> Self {
        Self { heuristics, ..self }
    }

    /// Sets whether to find rules that a sibling is present, too (section 4.3).
    #[must_use]
    pub fn presence(self, presence: bool) -> Self {
        Self { presence, ..self }
    }

    /// Sets how many of the objects with a tag value may break a rule that is still reported, as
    /// a [`Notice::NearRule`]. They are always fewer than half. The default is none.
    #[must_use]
    pub fn max_outliers(self, max_outliers: Amount) -> Self {
        Self { max_outliers, ..self }
    }

    /// Sets how the rules are written.
    #[must_use]
    pub fn unions(self, unions: Unions) -> Self {
        Self { unions, ..self }
    }

    /// Sets the schema that the rules are laid over, in place of one of kinds and keys.
    ///
    /// Its references keep their targets. It is not checked against the documents: what it
    /// rejects, the result rejects. Print the result in the draft that it was read in.
    #[must_use]
    pub fn base(self, base: Schema) -> Self {
        Self { base: Some(base), ..self }
    }

    /// Sets how many steps discovery may take. The default is 200 million, and 100 more for each
    /// key and value of the input.
    #[must_use]
    pub fn budget(self, steps: u64) -> Self {
        Self { budget: Some(steps), ..self }
    }

    /// Finds the rules at every path of `documents`.
    pub fn infer<'a>(
        &self,
        documents: impl IntoIterator<Item = impl Into<Node<'a>>>,
    ) -> Dependencies {
        let documents: Vec<_> = documents.into_iter().map(Into::into).collect();
        let mut walk = Walk::new(self, Budget::for_documents(self.budget, &documents));
        let (unions, tags) = walk.documents(&documents).unzip();
        let Walk { rules, mut notices, budget, is_cut_short, .. } = walk;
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

impl Default for Cfd {
    fn default() -> Self {
        Self::new()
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
