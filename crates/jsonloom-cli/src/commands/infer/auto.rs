//! The flags of the default method: those that steer its plan, and those that settle its schema.

use clap::ArgMatches;
use jsonloom::json::Pointer;
use jsonloom::{Auto, Closure, Decision, Hint, Strictness};

use crate::commands::share;

#[derive(clap::Args)]
pub(crate) struct AutoFlags {
    #[command(flatten)]
    strictness: StrictnessFlags,

    #[command(flatten)]
    plan: PlanFlags,
}

impl AutoFlags {
    pub(crate) fn method(&self, given: &ArgMatches) -> Auto {
        self.plan.method(given).strictness(self.strictness())
    }

    pub(crate) fn strictness(&self) -> Strictness {
        self.strictness.strictness()
    }

    /// The strictness, or else the `last` one if no flag says anything of it.
    pub(crate) fn strictness_or(&self, last: Strictness, given: &ArgMatches) -> Strictness {
        super::first_given::<StrictnessFlags>(given, &[]).map_or(last, |_| self.strictness())
    }

    pub(crate) fn hints(&self, given: &ArgMatches) -> Vec<Hint> {
        self.plan.hints(given)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Method auto: strictness")]
#[expect(clippy::struct_excessive_bools, reason = "each is a flag")]
pub(crate) struct StrictnessFlags {
    /// The highest chance, from 0 to 1, that the schema as a whole rejects a good document
    #[arg(long, value_name = "R", value_parser = share, default_value_t = Strictness::DEFAULT_RISK)]
    risk: f64,

    /// Admit no keys or tags that were not seen
    #[arg(long, conflicts_with = "open")]
    closed: bool,

    /// Admit keys, tags and values that were not seen
    #[arg(long)]
    open: bool,

    /// Infer no enums
    #[arg(long)]
    no_enums: bool,

    /// Infer no formats
    #[arg(long)]
    no_formats: bool,

    /// Infer no patterns for values
    #[arg(long)]
    no_patterns: bool,

    /// Infer round bounds on numbers, lengths and item counts, but none on what grows
    #[arg(long, conflicts_with = "no_values")]
    bounds: bool,

    /// Keep every value of the data out of the schema: no enums, tags or literal parts of patterns
    #[arg(long)]
    no_values: bool,

    /// Print keys sorted, and not in the order of the data
    #[arg(long)]
    sort_keys: bool,
}

impl StrictnessFlags {
    pub(crate) fn strictness(&self) -> Strictness {
        let closure = match (self.closed, self.open) {
            (true, _) => Closure::Closed,
            (_, true) => Closure::Open,
            _ => Closure::ByEvidence,
        };
        let strictness = Strictness::new().risk(self.risk).closure(closure);
        let strictness =
            strictness.enums(!self.no_enums).formats(!self.no_formats).sort_keys(self.sort_keys);
        strictness.patterns(!self.no_patterns).bounds(self.bounds).values(!self.no_values)
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Method auto: hints, each a path such as /items/*/kind")]
pub(crate) struct PlanFlags {
    /// The keys of these objects are data
    #[arg(long, value_name = "PATH")]
    map: Vec<Pointer>,

    /// The keys of these objects are fields
    #[arg(long, value_name = "PATH")]
    record: Vec<Pointer>,

    /// Each place in these arrays has its own schema
    #[arg(long, value_name = "PATH")]
    tuple: Vec<Pointer>,

    /// All elements of these arrays have one schema
    #[arg(long, value_name = "PATH")]
    list: Vec<Pointer>,

    /// This value says which variant its object is
    #[arg(long, value_name = "PATH")]
    tag: Vec<Pointer>,

    /// This value is no tag
    #[arg(long = "no-tag", id = "no-tag", value_name = "PATH")]
    no_tag: Vec<Pointer>,

    /// These values are an enum
    #[arg(long = "enum", id = "enum", value_name = "PATH")]
    enumerated: Vec<Pointer>,

    /// These values are no enum, and no tag
    #[arg(long = "no-enum", id = "no-enum", value_name = "PATH")]
    no_enum: Vec<Pointer>,

    /// Plan from the start of the input alone, and spool no pipe to read it again
    #[arg(long, help_heading = "Input")]
    one_pass: bool,
}

impl PlanFlags {
    pub(crate) fn method(&self, given: &ArgMatches) -> Auto {
        self.hints(given).into_iter().fold(Auto::new().one_pass(self.one_pass), Auto::hint)
    }

    fn hints(&self, given: &ArgMatches) -> Vec<Hint> {
        let mut hints = Vec::new();
        for (decision, paths) in [
            (Decision::Map, &self.map),
            (Decision::Record, &self.record),
            (Decision::Tuple, &self.tuple),
            (Decision::List, &self.list),
            (Decision::Tag, &self.tag),
            (Decision::NoTag, &self.no_tag),
            (Decision::Enum, &self.enumerated),
            (Decision::NoEnum, &self.no_enum),
        ] {
            let indices = given.indices_of(&decision.to_string()).into_iter().flatten();
            hints.extend(
                indices.zip(paths).map(|(index, path)| (index, Hint::new(decision, path.clone()))),
            );
        }
        // In the order given, since the later of two hints wins.
        hints.sort_by_key(|&(index, _)| index);
        hints.into_iter().map(|(_, hint)| hint).collect()
    }
}
