//! The settings that a state remembers, in the first line of its file.

use jsonloom_json::{Node, NumberBuf, ValueWriter};
use jsonloom_schema::Draft;

use crate::store::expect::{self, Read, fault, required};
use crate::{Closure, Strictness};

const CLOSURES: [(&str, Closure); 3] =
    [("evidence", Closure::ByEvidence), ("closed", Closure::Closed), ("open", Closure::Open)];

fn switches(strictness: &mut Strictness) -> [(&'static str, &mut bool); 6] {
    let Strictness { risk: _, closure: _, enums, formats, patterns, bounds, values, sort_keys } =
        strictness;
    [
        ("enums", enums),
        ("formats", formats),
        ("patterns", patterns),
        ("bounds", bounds),
        ("values", values),
        ("sortKeys", sort_keys),
    ]
}

pub(super) fn write(out: ValueWriter<'_>, (mut strictness, draft): (Strictness, Draft)) {
    out.object(|out| {
        out.key("draft").string(draft.name());
        if let Ok(risk) = strictness.risk.to_string().parse::<NumberBuf>() {
            out.key("risk").number(risk.as_number());
        }
        out.key("closure").string(crate::store::word(&CLOSURES, &strictness.closure));
        switches(&mut strictness).into_iter().for_each(|(key, is_on)| out.key(key).boolean(*is_on));
    });
}

pub(super) fn read(node: Node<'_>) -> Read<'_, (Strictness, Draft)> {
    let at = expect::map(node)?;
    let draft = expect::string(required(at, "draft")?)?.parse();
    let (Ok(draft), Some(risk)) = (draft, required(at, "risk")?.as_number()) else {
        return fault(node, "expected a draft and a risk");
    };
    let closure = expect::choice(required(at, "closure")?, &CLOSURES)?;
    let mut strictness = Strictness::new().risk(risk.to_f64()).closure(closure);
    for (key, is_on) in switches(&mut strictness) {
        *is_on = expect::boolean(required(at, key)?)?;
    }
    Ok((strictness, draft))
}
