//! [`Tree`]: tagged unions from schema decision trees (Goulet).

mod branch;
mod grove;
mod held_out;
mod names;
mod nodes;
mod notation;
mod report;
mod search;

use jsonloom_json::{Kind, Node};

use crate::budget::Budget;
use crate::{Proposal, Similarity};
use nodes::{Keys, Nodes, ROOT};
pub use report::{DecisionTree, Forest, Group, Split};

/// Splits objects by the values of their keys, into as few groups of like structure as it can.
///
/// ```
/// use jsonloom_json::Document;
/// use jsonloom_variants::{Similarity, Tree};
///
/// let pets = Document::parse(
///     r#"[{"kind": "cat", "lives": 9}, {"kind": "dog", "trick": "sit"}, {"kind": "cat", "lives": 7}]"#,
/// )?;
/// let found = Tree::new().similarity(Similarity::fixed(0.7)?).infer([&pets]);
/// assert_eq!(found.trees()[0].root.groups(), 2);
/// assert!(found.schema().to_string().contains("#/$defs/Cat"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Tree {
    similarity: Similarity,
    budget: Option<u64>,
}

impl Tree {
    /// The method with [`Similarity::AUTO`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the similarity that a group needs to stay whole.
    #[must_use]
    pub fn similarity(self, similarity: Similarity) -> Self {
        Self { similarity, ..self }
    }

    /// Sets how many steps all searches together may take; each may take half of what is left.
    /// The default is 200 million, and 100 more for each key and value of the input.
    #[must_use]
    pub fn budget(self, steps: u64) -> Self {
        Self { budget: Some(steps), ..self }
    }

    /// Finds a tree for `documents`, and one for each array of objects within each of its leaves.
    pub fn infer<'a>(&self, documents: impl IntoIterator<Item = impl Into<Node<'a>>>) -> Forest {
        let documents: Vec<_> = documents.into_iter().map(Into::into).collect();
        grove::grow(self.similarity, Budget::for_documents(self.budget, &documents), &documents)
    }

    /// The keys directly in `objects` that pass the check on held-out records, best first. Other
    /// values are skipped.
    ///
    /// A score is the share of the error in predicting an object's paths that the key removes. No
    /// tree is searched for, so the similarity plays no part.
    pub fn propose<'a>(
        &self,
        objects: impl IntoIterator<Item = impl Into<Node<'a>>>,
    ) -> Vec<Proposal> {
        let objects = objects.into_iter().map(Into::into);
        let objects: Vec<_> = objects.filter(|node| node.kind() == Kind::Object).collect();
        let budget = Budget::for_documents(self.budget, &objects);
        let mut nodes = Nodes::new(&objects, Keys::CheckedDirect, budget);
        let (splits, error) = (nodes.splits(ROOT), nodes.error(ROOT));
        let proposals = nodes.splits[splits].iter().map(|split| {
            let (key, score) = (nodes.notation.keys(split.key).concat(), split.gain / error);
            let evidence = format!(
                "the {} values of `{key}` predict {:.0}% of how the paths of {} objects vary",
                split.num_groups,
                100.0 * score,
                objects.len(),
            );
            Proposal { key, score, evidence }
        });
        let mut proposals: Vec<_> = proposals.collect();
        proposals.sort_by(|a, b| b.score.total_cmp(&a.score));
        proposals
    }
}
