//! [`merge`]: two graphs as one, in which terms that unfold alike are one term.
//!
//! So whatever two schemas have in common is the same formula in both, however its definitions are
//! named, ordered or inlined, and costs nothing to compare.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::HashMap;

use super::{Formula, Graph, Term, Test};

/// The joint graph, and the two roots in it.
pub(crate) fn merge(graphs: [(&Graph, Formula); 2]) -> (Graph, [Formula; 2]) {
    let (mut terms, mut definitions) = (Vec::new(), Vec::new());
    let roots = graphs.map(|(graph, root)| {
        let (offset, targets) = (terms.len(), targets(graph));
        let moved = |formula: Formula| {
            let target = targets[formula.index()].signed(formula.is_positive());
            Formula::new(target.index() + offset).signed(target.is_positive())
        };
        let parts = |term: &Term| term.parts.iter().copied().map(moved).collect();
        terms.extend(graph.terms.iter().map(|t| Term { test: t.test.clone(), parts: parts(t) }));
        definitions.extend(graph.definitions.iter().copied().map(moved));
        moved(root)
    });

    let classes = classes(&terms);
    // Classes are numbered by their first term, which keeps `TRUE` in its place.
    let (mut numbers, mut firsts) = (HashMap::default(), Vec::new());
    for (term, &class) in terms.iter().zip(&classes) {
        numbers.entry(class).or_insert_with(|| {
            firsts.push(term);
            firsts.len() - 1
        });
    }
    let merged = |f: Formula| Formula::new(numbers[&classes[f.index()]]).signed(f.is_positive());
    let rebuilt = |term: &Term| {
        Arc::new(Term::new(term.test.clone(), term.parts.iter().copied().map(merged).collect()))
    };
    let terms: Vec<_> = firsts.into_iter().map(rebuilt).collect();
    let known = terms.iter().cloned().zip((0..).map(Formula::new)).collect();
    let definitions = definitions.into_iter().map(merged).collect();
    (Graph { terms, known, definitions, bytes: 0 }, roots.map(merged))
}

/// What each term stands for, once those that only pass the value on are skipped.
fn targets(graph: &Graph) -> Vec<Formula> {
    let mut targets: Vec<Option<Formula>> = vec![None; graph.terms.len()];
    for start in 0..targets.len() {
        let (mut at, mut chain) = (Formula::new(start), Vec::new());
        let end = loop {
            if let Some(target) = targets[at.index()] {
                break target.signed(at.is_positive());
            }
            chain.push(at);
            // Marked at once, so that the walk ends on any graph.
            targets[at.index()] = Some(Formula::new(at.index()));
            match &*graph.terms[at.index()] {
                Term { test: Test::All, parts } if parts.len() == 1 => {
                    at = parts[0].signed(at.is_positive());
                }
                _ => break at,
            }
        };
        for link in chain {
            targets[link.index()] = Some(end.signed(link.is_positive()));
        }
    }
    targets.into_iter().flatten().collect()
}

/// The class of each term: by its test at first, and then split until the parts agree too.
fn classes(terms: &[Term]) -> Vec<usize> {
    let mut users = vec![Vec::new(); terms.len()];
    let (mut by_test, mut sizes, mut classes) = (HashMap::default(), Vec::new(), Vec::new());
    for (index, term) in terms.iter().enumerate() {
        term.parts.iter().for_each(|part| users[part.index()].push(index));
        let identity = matches!(term.test, Test::Unread(_)).then_some(index);
        let class = *by_test.entry((&term.test, identity)).or_insert(sizes.len());
        sizes.resize(sizes.len().max(class + 1), 0);
        sizes[class] += 1;
        classes.push(class);
    }

    // Only a term with a part that has just changed its class can have to leave its own.
    let mut stale: BTreeSet<usize> = (0..terms.len()).collect();
    while !stale.is_empty() {
        let mut splits = BTreeMap::<usize, BTreeMap<Vec<Formula>, Vec<usize>>>::new();
        for index in std::mem::take(&mut stale) {
            let class =
                |part: &Formula| Formula::new(classes[part.index()]).signed(part.is_positive());
            let mut parts: Vec<_> = terms[index].parts.iter().map(class).collect();
            if matches!(terms[index].test, Test::All | Test::One) {
                parts.sort_unstable();
            }
            splits.entry(classes[index]).or_default().entry(parts).or_default().push(index);
        }
        for (class, groups) in splits {
            let mut groups: Vec<_> = groups.into_values().collect();
            if groups.iter().map(Vec::len).sum::<usize>() == sizes[class] {
                groups.sort_by_key(Vec::len);
                groups.pop();
            }
            for group in groups {
                sizes[class] -= group.len();
                sizes.push(group.len());
                for index in group {
                    classes[index] = sizes.len() - 1;
                    stale.extend(&users[index]);
                }
            }
        }
    }
    classes
}
