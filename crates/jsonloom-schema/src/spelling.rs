//! [`Speller`]: the name that a text is a slip for, found at a bounded cost among any number.

/// The longest text, in bytes, that is taken for a name.
const MAX_LENGTH: usize = 60;

/// How many names on each side of a text are compared with it, in each of the two orders.
const NEIGHBOURS: usize = 12;

/// Names, sorted by their beginnings and by their ends.
///
/// A slip leaves the beginning or the end of a word as it was, so in one of the two orders the
/// word stays close to the name that was meant. A few names are all compared.
#[derive(Debug)]
pub(crate) struct Speller {
    /// Each as written, and in its [`plain`] form.
    names: Vec<(Box<str>, String)>,
    by_beginning: Vec<usize>,
    by_end: Vec<usize>,
}

/// `text` without the differences between `user_name`, `userName` and `User Name`.
pub(crate) fn plain(text: &str) -> String {
    text.to_lowercase().replace(['_', '-', ' '], "")
}

impl Speller {
    pub(crate) fn new<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let short = names.filter(|name| name.len() <= 2 * MAX_LENGTH);
        let names: Vec<_> = short.map(|name| (Box::from(name), plain(name))).collect();
        let mut by_beginning: Vec<_> = (0..names.len()).collect();
        let mut by_end = by_beginning.clone();
        by_beginning.sort_by_key(|&at| &names[at].1);
        by_end.sort_by(|&a, &b| names[a].1.chars().rev().cmp(names[b].1.chars().rev()));
        Self { names, by_beginning, by_end }
    }

    /// The first of the `eligible` names that are closest to `text`, with its number of edits.
    pub(crate) fn nearest(
        &self,
        text: &str,
        eligible: impl Fn(&str) -> bool,
    ) -> Option<(usize, &str)> {
        if text.len() > MAX_LENGTH {
            return None;
        }
        let wanted = plain(text);
        let length = wanted.chars().count();
        let tolerance = (length / 3).min(3);
        (self.candidates(&wanted).into_iter())
            .map(|at| &self.names[at])
            .filter(|(name, plain)| {
                plain.chars().count().abs_diff(length) <= tolerance && eligible(name)
            })
            .map(|(name, plain)| (strsim::osa_distance(&wanted, plain), &**name))
            .filter(|&(edits, _)| edits <= tolerance)
            .min_by_key(|&(edits, _)| edits)
    }

    fn candidates(&self, wanted: &str) -> Vec<usize> {
        if self.names.len() <= 4 * NEIGHBOURS {
            return (0..self.names.len()).collect();
        }
        let plain = |at: usize| self.names[at].1.as_str();
        let forward = self.by_beginning.partition_point(|&at| plain(at) < wanted);
        let backward =
            self.by_end.partition_point(|&at| plain(at).chars().rev().lt(wanted.chars().rev()));
        let mut candidates = Vec::new();
        for (order, place) in [(&self.by_beginning, forward), (&self.by_end, backward)] {
            let end = order.len().min(place + NEIGHBOURS);
            candidates.extend(&order[place.saturating_sub(NEIGHBOURS)..end]);
        }
        candidates.sort_unstable();
        candidates.dedup();
        candidates
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_at_any_place_is_found_among_many_names() {
        let filler: Vec<_> = (0..5_000_u64).map(|n| format!("{:x}", n * 0x9e37_79b9)).collect();
        let speller = Speller::new(filler.iter().map(String::as_str).chain(["decaffeinated"]));
        for at in 0..13 {
            let mut slip = "decaffeinated".to_owned();
            slip.replace_range(at..=at, "0");
            assert_eq!(speller.nearest(&slip, |_| true), Some((1, "decaffeinated")), "{slip}");
            assert!(speller.candidates(&slip).len() <= 4 * NEIGHBOURS);
        }
    }
}
