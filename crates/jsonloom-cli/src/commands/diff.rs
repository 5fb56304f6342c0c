//! `jsonloom diff`.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use jsonloom::Document;
use jsonloom::diff::{Answer, Change, DiffOptions, Direction, Place, Version};
use jsonloom::json::ObjectWriter;

use super::check::{Described, SchemaFlags, compile};
use crate::guard::{Content, Guard};
use crate::host;
use crate::input::SyntaxFlags;
use crate::messages::{check_warnings, count, say};

/// List what changed between two schemas, and say whether it breaks
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The schema before the change, or - for standard input
    old: PathBuf,

    /// The schema after the change, or - for standard input
    new: PathBuf,

    /// Which changes give exit code 1
    #[arg(long, value_enum, value_name = "DIRECTION", default_value_t = Breaking::Narrower)]
    breaking: Breaking,

    /// Print a document that proves each change
    #[arg(long)]
    examples: bool,

    /// Assume that documents use only the keys that their schema declares
    #[arg(long)]
    declared_keys: bool,

    /// How changes are printed
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t = Format::Text)]
    output: Format,

    #[command(flatten)]
    flags: SchemaFlags,

    #[command(flatten)]
    syntax: SyntaxFlags,
}

const EXAMPLES: &str = "\
Examples:
  jsonloom diff v1.json v2.json
  git show HEAD:schema.json | jsonloom diff - schema.json --examples
  jsonloom diff v1.json v2.json --breaking any --output json

Exit codes: 0 nothing breaks, 1 something breaks or is undecided, 2 an error, such as a broken \
schema.";

/// The most further places that a line of text names.
const MAX_ALSO: usize = 2;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Breaking {
    /// NEW rejects something that OLD accepts
    Narrower,
    /// NEW accepts something that OLD rejects
    Wider,
    /// Either
    Any,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Effect, path, variant and message
    Text,
    /// One object a line
    Json,
}

impl Args {
    pub(crate) fn run(self) -> anyhow::Result<u8> {
        ensure!(
            !is_stdin(&self.old) || !is_stdin(&self.new),
            "only one schema can be standard input"
        );
        let guard = Guard::of_printing()?;
        [&self.old, &self.new].iter().try_for_each(|path| guard.reads(path, Content::Schema))?;
        let options =
            self.flags.options(&self.syntax).assert_formats(true).tolerant_of_annotations(true);
        let read = |path| compile(&options, path).map(Version::from).map_err(Described);
        let (old, new) = (read(&self.old)?, read(&self.new)?);
        check_warnings()?;
        let options = DiffOptions::default().examples(self.examples);
        let diff = options.declared_keys(self.declared_keys).compare(&old, &new);

        let mut out = BufWriter::new(host::stdout());
        let written = diff.changes().iter().try_for_each(|change| match self.output {
            Format::Text => write_text(&mut out, change),
            Format::Json => writeln!(out, "{}", to_json(change)),
        });
        // A program that reads the JSON expects only changes there.
        let written = written.and_then(|()| {
            diff.notes().iter().try_for_each(|note| match self.output {
                Format::Text => writeln!(out, "{:9} {note}", "note"),
                Format::Json => out.flush().map(|()| say(format_args!("note: {note}"))),
            })
        });
        match written.and_then(|()| out.flush()) {
            // A reader that has seen enough does not make the change compatible.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
            written => written.context("cannot write the result")?,
        }

        let [narrower, wider] = DIRECTIONS.map(|direction| diff.answer(direction));
        let (verdict, exit) = match match self.breaking {
            Breaking::Narrower => narrower,
            Breaking::Wider => wider,
            Breaking::Any => narrower.max(wider),
        } {
            Answer::No => ("compatible", 0),
            Answer::Undecided => ("undecided", 1),
            Answer::Yes => ("breaking", 1),
        };
        let tally = match (diff.changes(), diff.notes().len() as u64) {
            (changes, 0) => tally(changes),
            ([], notes) => count(notes, "note"),
            (changes, notes) => format!("{}, {}", tally(changes), count(notes, "note")),
        };
        say(format_args!("{verdict}: {tally}"));
        Ok(exit)
    }
}

const DIRECTIONS: [Direction; 2] = [Direction::Narrower, Direction::Wider];

fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// The word for a change's effect, and what to add about a direction that is undecided.
fn effect(change: &Change) -> (&'static str, &'static str) {
    let [narrower, wider] = DIRECTIONS.map(|direction| change.answer(direction));
    let word = match (narrower, wider) {
        (Answer::Yes, Answer::Yes) => "both",
        (Answer::Yes, _) => "narrower",
        (_, Answer::Yes) => "wider",
        _ => "undecided",
    };
    let doubt = match (narrower, wider) {
        (Answer::Undecided, Answer::Undecided) => "; may be narrower or wider",
        (Answer::Undecided, _) => "; may be narrower",
        (_, Answer::Undecided) => "; may be wider",
        _ => "",
    };
    (word, doubt)
}

/// Such as `3 changes (1 narrower, 2 wider)`.
fn tally(changes: &[Change]) -> String {
    let counts = ["narrower", "wider", "both", "undecided"].into_iter().filter_map(|word| {
        let count = changes.iter().filter(|change| effect(change).0 == word).count();
        (count > 0).then(|| format!("{count} {word}"))
    });
    let counts = counts.collect::<Vec<_>>().join(", ");
    match changes.len() {
        0 => "no changes".to_owned(),
        1 => format!("1 change ({counts})"),
        many => format!("{many} changes ({counts})"),
    }
}

fn write_text(out: &mut impl Write, change: &Change) -> io::Result<()> {
    let (word, doubt) = effect(change);
    writeln!(out, "{word:9} {change}{doubt}")?;
    for (direction, verb) in DIRECTIONS.into_iter().zip(["rejects", "accepts"]) {
        change
            .example(direction)
            .map_or(Ok(()), |it| writeln!(out, "{:11} now {verb} {it}", ""))?;
    }
    let (shown, hidden) = change.also().split_at(change.also().len().min(MAX_ALSO));
    if shown.is_empty() {
        return Ok(());
    }
    let shown = shown.iter().map(Place::to_string).collect::<Vec<_>>().join(", ");
    let more =
        if hidden.is_empty() { String::new() } else { format!(" and {} more", hidden.len()) };
    writeln!(out, "{:11} also at {shown}{more}", "")
}

fn to_json(change: &Change) -> Document {
    let place = |out: &mut ObjectWriter<'_>, place: &Place| {
        out.key("path").string(&place.path().to_string());
        let labels = place.variant().iter();
        out.key("variant").array(|out| labels.for_each(|label| out.element().string(label)));
    };
    Document::build(|out| {
        out.object(|out| {
            place(out, change.place());
            out.key("kind").string(change.kind().name());
            out.key("narrower").string(change.answer(Direction::Narrower).name());
            out.key("wider").string(change.answer(Direction::Wider).name());
            out.key("message").string(change.message());
            out.key("also").array(|out| {
                change.also().iter().for_each(|also| out.element().object(|out| place(out, also)));
            });
            for (direction, key) in DIRECTIONS.into_iter().zip(["narrowerExample", "widerExample"])
            {
                change.example(direction).into_iter().for_each(|it| out.key(key).node(it.root()));
            }
        });
    })
}
