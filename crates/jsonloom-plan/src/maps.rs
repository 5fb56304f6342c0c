//! Map or record: whether an object's keys are data.
//!
//! Each key votes, in rough bits of evidence, by three things: how it looks, how often it recurs,
//! and how much its values resemble those of the other keys.

use foldhash::{HashMap, HashSet};
use jsonloom_json::Kind;

use crate::tree::{Groups, Id, Key, Tree, spread};

/// The votes above which objects are maps.
pub(crate) const MAP: f32 = 4.0;

/// The most fixed keys that may stand beside a map's.
const MAX_FIXED: usize = 8;

/// The digits that make a key an id. With fewer, status codes and sizes would be ids too.
const ID_DIGITS: usize = 4;

/// How the keys of some objects vote.
pub(crate) struct Vote {
    /// Above [`MAP`], for a map.
    pub(crate) votes: f32,
    /// The keys that stay fields if it is one.
    pub(crate) fixed: Vec<Key>,
}

struct Ballot {
    key: Key,
    look: f32,
    /// The share of objects that have the key.
    presence: f32,
    /// The share of other keys whose values are of the same kind.
    agreement: f32,
    votes: f32,
}

pub(crate) fn weigh(tree: &Tree<'_>, objects: &[Id], fields: &Groups<Key>) -> Vote {
    let observations = tree.weight(objects);
    let shapes: Vec<_> = fields.values().map(|values| Contents::of(tree, values)).collect();
    let others = (fields.len() as f32 - 1.0).max(1.0);
    let mut kinds = [0.0_f32; 6];
    let mut inner_keys = HashMap::<Key, f32>::default();
    for shape in &shapes {
        kinds[shape.kind as usize] += 1.0;
        shape.keys.iter().for_each(|&key| *inner_keys.entry(key).or_default() += 1.0);
    }

    let ballot = |((&key, values), shape): ((&Key, &Vec<Id>), &Contents)| {
        let look = look(tree.text(key));
        let presence = values.len() as f32 / objects.len() as f32;
        // One account's ids recur in every poll of it, and are still no fields.
        let recurrence = if is_id_or_date(tree.text(key)) {
            MAP
        } else {
            recurrence(tree.weight(values), presence, observations, fields.len())
        };
        let agreement = match shape.kind {
            Kind::Null => 0.75,
            kind => (kinds[kind as usize] + kinds[Kind::Null as usize] - 1.0) / others,
        };
        // Objects with the same keys under many names are the surest sign of a map.
        let named = shape.keys.iter().filter(|&&key| self::look(tree.text(key)) <= 0.0);
        let overlap: Vec<_> = named.map(|key| (inner_keys[key] - 1.0) / others).collect();
        let structure = match overlap.len() {
            0 => 0.0,
            len => 4.0 * overlap.iter().sum::<f32>() / len as f32 - 1.5,
        };
        let votes = look + recurrence + 2.0 * (agreement - 0.75) + structure;
        Ballot { key, look, presence, agreement, votes }
    };
    let ballots: Vec<_> = fields.iter().zip(&shapes).map(ballot).collect();

    let mean_look = ballots.iter().map(|ballot| ballot.look).sum::<f32>() / others;
    // `u7` looks like a name, but not beside `u1234`.
    let data = ballots.iter().filter(|ballot| ballot.look > 0.0);
    let series: HashSet<_> = data.filter_map(|ballot| stem(tree.text(ballot.key))).collect();
    let stands_out = |ballot: &&Ballot| {
        ballot.presence >= 0.9
            && ballot.look <= 0.0
            && (ballot.agreement < 0.5 || mean_look >= 1.5)
            && stem(tree.text(ballot.key)).is_none_or(|stem| !series.contains(stem))
    };
    let fixed: Vec<_> = ballots.iter().filter(stands_out).collect();
    let all: f32 = ballots.iter().map(|ballot| ballot.votes).sum();
    // A map beside fields is the rarer thing, so each field costs a vote and more.
    let rest = all - fixed.iter().map(|ballot| ballot.votes + MAP).sum::<f32>();
    if fixed.len() <= MAX_FIXED && (all > MAP || rest > 2.0 * MAP) {
        Vote { votes: all.max(rest), fixed: fixed.iter().map(|ballot| ballot.key).collect() }
    } else {
        Vote { votes: all, fixed: Vec::new() }
    }
}

/// Whether `key` is a long number, a date, a digest or a UUID, after a prefix such as `cus_` or none.
fn is_id_or_date(key: &str) -> bool {
    let rest = key.split_once('_').map_or(key, |(_, rest)| rest);
    let is_code = |text: &str| {
        text.bytes().all(|byte| byte.is_ascii_hexdigit() || b"-:./TZ+ ".contains(&byte))
    };
    let digits = rest.bytes().filter(u8::is_ascii_digit).count();
    digits >= ID_DIGITS
        && is_code(rest)
        && (rest.len() >= 2 * ID_DIGITS
            || key.starts_with(|c: char| c.is_ascii_digit()) && digits == key.len())
}

/// What comes before the number that `key` ends in, if it does.
fn stem(key: &str) -> Option<&str> {
    Some(key.trim_end_matches(|c: char| c.is_ascii_digit())).filter(|stem| stem.len() < key.len())
}

/// The votes of a key that was `seen` so often, in a share `presence` of the `objects`.
fn recurrence(seen: f32, presence: f32, objects: f32, keys: usize) -> f32 {
    let certainty = objects.log2();
    if presence >= 0.9 && objects >= 2.0 {
        return -(2.0 * certainty).min(8.0);
    }
    // Nobody writes hundreds of optional fields.
    let crowd = (keys as f32 / 48.0).log2().max(0.0);
    let novelty = (1.5 - 1.25 * seen.log2()).max(-1.0) - 3.0 * presence * f32::from(seen >= 2.0);
    crowd + novelty * (certainty / 3.0).min(1.0)
}

/// How much `key` looks like data, and not like a name that a programmer chose.
pub(crate) fn look(key: &str) -> f32 {
    let name = key.strip_prefix(['@', '$', '_', '#']).filter(|rest| rest.len() > 1).unwrap_or(key);
    let count = |test: fn(&u8) -> bool| name.bytes().filter(test).count();
    let (digits, lower) = (count(u8::is_ascii_digit), count(u8::is_ascii_lowercase));
    if !name.starts_with(|first: char| first.is_alphabetic() || first == '_') || digits >= 3 {
        3.0
    } else if name.contains(|c: char| !c.is_alphanumeric() && c != '_' && c != '-') {
        1.5
    } else if lower == 0 && name.is_ascii() {
        1.0
    } else if name.contains('-') {
        0.25
    } else {
        -0.5
    }
}

/// What one key's values look like, seen through any arrays.
struct Contents {
    /// Their commonest kind other than `null`.
    kind: Kind,
    keys: Vec<Key>,
}

impl Contents {
    fn of(tree: &Tree<'_>, values: &[Id]) -> Self {
        let mut counts = [(0, Kind::Null); 6];
        let mut keys = Vec::new();
        for mut id in spread(values, 8) {
            let kind = tree[id].kind;
            counts[kind as usize] =
                (counts[kind as usize].0 + usize::from(kind != Kind::Null), kind);
            while let (Kind::Array, Some(first)) = (tree[id].kind, tree.children(id).next()) {
                id = first;
            }
            keys.extend(tree.children(id).take(64).map(|child| tree[child].key));
        }
        keys.sort_unstable();
        keys.dedup();
        Self { kind: counts.into_iter().max().map_or(Kind::Null, |(_, kind)| kind), keys }
    }
}
