//! The flags of the methods `jxplain`, `tree` and `cfd`.

use std::path::PathBuf;

use anyhow::{Context, ensure};
use clap::ValueEnum;
use jsonloom::jxplain::{Clustering, Jxplain, ParameterError};
use jsonloom::schema::ValidatorBuilder;
use jsonloom::variants::{Amount, Cfd, Similarity, Tree, Unions};
use jsonloom::{Draft, Schema};

use crate::input;
use crate::messages::name;

#[derive(clap::Args)]
#[command(next_help_heading = "Method jxplain")]
pub(super) struct JxplainFlags {
    /// How key sets become entities: Bimax-Merge, or Bimax-Naive alone
    #[arg(long, value_name = "HOW", default_value = "merge")]
    entities: Entities,

    /// The key-space entropy above which objects and arrays may be collections [default: 1]
    #[arg(long, value_name = "E")]
    entropy_threshold: Option<f64>,

    /// Read every array as a list and none as a tuple, as the authors' code does
    #[arg(long)]
    arrays_as_lists: bool,

    /// Learn from all documents at once, as the paper's experiments do, and not from a growing sample
    #[arg(long)]
    single_pass: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Entities {
    Merge,
    Naive,
}

impl JxplainFlags {
    pub(super) fn method(&self) -> Result<Jxplain, ParameterError> {
        let method = Jxplain::new().clustering(match self.entities {
            Entities::Merge => Clustering::Merge,
            Entities::Naive => Clustering::Naive,
        });
        let method = method.arrays_as_lists(self.arrays_as_lists);
        let method = if self.single_pass { method.sample_size(usize::MAX)? } else { method };
        self.entropy_threshold.into_iter().try_fold(method, Jxplain::entropy_threshold)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Method tree")]
pub(super) struct TreeFlags {
    /// The similarity, from 0 to 1, that a group needs to stay whole; `auto` picks it
    #[arg(long, value_name = "T", default_value = "auto")]
    similarity: Similarity,
}

impl TreeFlags {
    pub(super) fn method(&self) -> Tree {
        Tree::new().similarity(self.similarity)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Method cfd")]
pub(super) struct CfdFlags {
    /// The share (0.15) or count (15) of the objects at a path that a tag value needs
    #[arg(long, value_name = "AMOUNT", default_value = "0.15")]
    min_support: Amount,

    /// Keep rules on constant keys and on values seen once, and merge none
    #[arg(long)]
    no_heuristics: bool,

    /// How rules are written: if-then or any-of
    #[arg(long, value_name = "FORM", default_value = "if-then")]
    unions: Unions,

    /// Add the rules to this schema, in its draft, in place of an inferred one
    #[arg(long, value_name = "SCHEMA")]
    base: Option<PathBuf>,

    /// Also find rules that a sibling is present
    #[arg(long)]
    presence: bool,

    /// Report rules that hold but for this share or count of outliers, and where those are
    #[arg(long, value_name = "AMOUNT")]
    max_outliers: Option<Amount>,
}

impl CfdFlags {
    /// The method. A base schema that names its draft sets `draft`, the one to write.
    pub(super) fn method(
        &self,
        options: &ValidatorBuilder,
        draft: &mut Option<Draft>,
    ) -> anyhow::Result<Cfd> {
        let method = Cfd::new().min_support(self.min_support).heuristics(!self.no_heuristics);
        let method = method.unions(self.unions).presence(self.presence);
        let method = self.max_outliers.into_iter().fold(method, Cfd::max_outliers);
        let Some(path) = &self.base else { return Ok(method) };
        let document = input::schema(path, options)?;
        if let Some(declared) = Schema::declared_draft(document.root()) {
            let asked = *draft.get_or_insert(declared);
            ensure!(asked == declared, "{} is draft {declared}, not {asked}", name(path));
        }
        let base = Schema::read(document.root(), draft.unwrap_or_default());
        Ok(method.base(base.with_context(|| format!("{} is not a schema", name(path)))?))
    }
}
