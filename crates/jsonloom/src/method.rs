//! [`Method`]: the ways to learn a schema.

#[cfg(feature = "papers")]
use jsonloom_compact::Compactor;
use jsonloom_gold::{Class, LReduce, Plan};
use jsonloom_json::{Reader, Report};
#[cfg(feature = "papers")]
use jsonloom_jxplain::Jxplain;
use jsonloom_schema::Schema;
#[cfg(feature = "papers")]
use jsonloom_variants::{Cfd, Tree};

use crate::{Auto, Error, fold};

/// A way to learn a schema, with its options. Each gives a schema that accepts all its input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Method {
    /// The default method, which joins the others.
    Auto(Auto),
    /// The tightest schema of a class (Castro).
    Gold(Class),
    /// That, shrunk by cluster-and-join (Castro).
    #[cfg(feature = "papers")]
    Compact(Class, Compactor),
    /// One record for each path, with kinds and keys alone.
    KReduce,
    /// Every distinct type of document.
    LReduce,
    /// Collections and entities (Spoth et al.). It holds all documents in memory.
    #[cfg(feature = "papers")]
    Jxplain(Jxplain),
    /// Schema decision trees (Goulet). It holds all documents in memory.
    #[cfg(feature = "papers")]
    Tree(Tree),
    /// Conditional dependencies (Klessinger et al.). It holds all documents in memory.
    #[cfg(feature = "papers")]
    Cfd(Cfd),
}

/// A learned schema, and what else there is to say.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inference {
    /// The schema.
    pub schema: Schema,
    /// What was read and what was left out.
    pub report: Report,
    /// What the method has to say about its result, for people to read.
    pub notes: Vec<String>,
    /// As [`Folded::still_changing`](crate::Folded::still_changing), under the default method.
    pub still_changing: Option<f64>,
}

impl Default for Method {
    fn default() -> Self {
        Self::Auto(Auto::new())
    }
}

impl Method {
    /// Learns a schema from the reader's documents.
    ///
    /// # Errors
    /// If they cannot be read, or a hint matches nothing.
    pub fn infer(&self, reader: &mut Reader) -> Result<Inference, Error> {
        reader.restoring(|reader| {
            reader.set_parts(None);
            self.infer_from_whole(reader)
        })
    }

    fn infer_from_whole(&self, reader: &mut Reader) -> Result<Inference, Error> {
        #[cfg_attr(not(feature = "papers"), expect(unused_mut, reason = "only they have notes"))]
        let mut notes = Vec::new();
        let mut still_changing = None;
        let (schema, report) = match self {
            Self::Auto(auto) => {
                let folded = auto.summarize(reader)?;
                still_changing = folded.still_changing;
                (folded.summary.settle(auto.strictness), folded.report)
            }
            Self::Gold(class) => tightest(*class, reader)?,
            #[cfg(feature = "papers")]
            Self::Compact(class, compactor) => {
                let (schema, report) = tightest(*class, reader)?;
                (compactor.compact(&schema), report)
            }
            Self::KReduce => tightest(Class::structural(), reader)?,
            Self::LReduce => {
                let (parts, report) =
                    reader.fold(LReduce::new, |part, item| part.add(item.node()))?;
                (parts.into_iter().fold(LReduce::new(), LReduce::merge).schema(), report)
            }
            #[cfg(feature = "papers")]
            Self::Jxplain(jxplain) => {
                let (documents, report) = reader.documents()?;
                (jxplain.learn(&documents).into_schema(), report)
            }
            #[cfg(feature = "papers")]
            Self::Tree(tree) => {
                let (documents, report) = reader.documents()?;
                let forest = tree.infer(&documents);
                notes.extend(forest.notices().iter().map(ToString::to_string));
                (forest.schema().clone(), report)
            }
            #[cfg(feature = "papers")]
            Self::Cfd(cfd) => crate::cfd::infer(cfd, reader, &mut notes)?,
        };
        Ok(Inference { schema, report, notes, still_changing })
    }
}

fn tightest(class: Class, reader: &mut Reader) -> Result<(Schema, Report), Error> {
    let folded = fold(&Plan::for_class(class), reader)?;
    Ok((folded.summary.schema(), folded.report))
}
