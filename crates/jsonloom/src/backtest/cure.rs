//! [`Cure`]: the option that lifts a constraint, found by trying each on a document that broke it.

use jsonloom_gold::view::View;
use jsonloom_gold::{Closure, Strictness, Summary};
use jsonloom_json::{Node, Pointer, Segment};
use jsonloom_schema::Violation;

use super::{Cause, Example, MAX_CAUSES, MAX_VIOLATIONS, compile};
use crate::{Decision, Error, Hint};

/// The lower risks that are tried.
const RISKS: [f64; 3] = [0.01, 0.001, 0.0];

/// An option that lifts a constraint.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cure {
    /// This hint.
    Hint(Hint),
    /// [`Strictness::bounds`] turned off.
    NoBounds,
    /// [`Strictness::patterns`] turned off.
    NoPatterns,
    /// [`Strictness::formats`] turned off.
    NoFormats,
    /// [`Closure::Open`].
    Open,
    /// This [risk](Strictness::risk).
    Risk(f64),
}

/// The causes that the examples show, each with the narrowest option that lifts it.
pub(super) fn causes(
    summary: &Summary,
    strictness: Strictness,
    all: &[Example],
) -> Result<Vec<Cause>, Error> {
    let view = View::new(summary);
    let cause = |Example { documents, document, violation, .. }: &Example| Cause {
        documents: *documents,
        path: general_path(&view, document.root(), violation.instance_path()),
        keyword: keyword(violation).to_owned(),
        message: violation.message().to_owned(),
        cure: None,
    };
    // The variants of a union may each reject the same thing.
    let (mut causes, mut examples) = (Vec::<Cause>::new(), Vec::new());
    for example in all {
        let own = cause(example);
        match causes.iter_mut().find(|it| (&it.path, &it.message) == (&own.path, &own.message)) {
            Some(first) => first.documents += own.documents,
            None if examples.len() < MAX_CAUSES => {
                causes.push(own);
                examples.push(example);
            }
            None => {}
        }
    }
    let attempt = |causes: &mut [Cause], cure: &dyn Fn(&Cause) -> Cure, strictness| {
        if causes.iter().all(|cause| cause.cure.is_some()) {
            return Ok(());
        }
        let validator = compile(summary, strictness)?;
        for (cause, example) in causes.iter_mut().zip(&examples).filter(|it| it.0.cure.is_none()) {
            let left = validator.explain_first(&example.document, MAX_VIOLATIONS)?;
            let is_same = |other: &Violation| {
                other.instance_path() == example.violation.instance_path()
                    && keyword(other) == cause.keyword
            };
            // In a union, the same fault may be laid to another branch.
            if left.len() < example.violations && !left.iter().any(is_same) {
                cause.cure = Some(cure(cause));
            }
        }
        Ok::<_, Error>(())
    };

    if strictness.wants_bounds() {
        attempt(&mut causes, &|_| Cure::NoBounds, strictness.bounds(false))?;
    }
    let hint = |decision, cause: &Cause| Cure::Hint(Hint::new(decision, cause.path.clone()));
    for cause in causes.iter_mut().filter(|it| it.cure.is_none() && it.keyword.ends_with("Items")) {
        cause.cure = Some(hint(Decision::List, cause));
    }
    attempt(&mut causes, &|cause| hint(Decision::NoEnum, cause), strictness.enums(false))?;
    attempt(&mut causes, &|_| Cure::NoPatterns, strictness.patterns(false))?;
    attempt(&mut causes, &|_| Cure::NoFormats, strictness.formats(false))?;
    attempt(&mut causes, &|_| Cure::Open, strictness.closure(Closure::Open))?;
    for risk in RISKS {
        attempt(&mut causes, &|_| Cure::Risk(risk), strictness.risk(risk))?;
    }
    causes.sort_by_key(|cause| u64::MAX - cause.documents);
    Ok(causes)
}

fn keyword(violation: &Violation) -> &str {
    violation.schema_path().rsplit('/').next().unwrap_or_default()
}

/// The JSON Pointer `path` into `document`, with `*` for each step into a list or a map.
fn general_path(view: &View<'_>, document: Node<'_>, path: &str) -> Pointer {
    let (mut at, mut general) = (Some((view.root(), document)), Pointer::root());
    for step in path.split('/').skip(1).map(|step| step.replace("~1", "/").replace("~0", "~")) {
        let inside = at.and_then(|(place, value)| {
            let place = std::iter::successors(Some(place), |place| place.route(value)).last()?;
            if let Some(array) = value.as_array() {
                let index = step.parse().ok()?;
                let (own, any) = (place.elements().nth(index), place.other_elements());
                return Some((own.or(any)?, array.iter().nth(index)?, any));
            }
            Some((place.field(&step)?, value.get(&step)?, place.other_fields()))
        });
        let is_any = inside
            .is_some_and(|(inner, _, any)| any.is_some_and(|any| any.index() == inner.index()));
        general.push(if is_any { Segment::Any } else { Segment::Key(step) });
        at = inside.map(|(inner, value, _)| (inner, value));
    }
    general
}
