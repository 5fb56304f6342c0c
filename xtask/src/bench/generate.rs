//! Made-up lines of JSON, each from its number. No two are the same.

use fastrand::Rng;
use serde_json::json;

fn word(rng: &mut Rng) -> String {
    (0..rng.usize(3..10)).map(|_| rng.lowercase()).collect()
}

fn time(rng: &mut Rng) -> String {
    format!(
        "2031-04-{:02}T{:02}:{:02}:{:02}Z",
        rng.u8(1..31),
        rng.u8(..24),
        rng.u8(..60),
        rng.u8(..60)
    )
}

/// An event of a service: short records of three kinds.
pub(super) fn event(number: u64) -> String {
    let mut rng = Rng::with_seed(number);
    let (kind, body) = match rng.u8(..10) {
        0..5 => (
            "view",
            format!(
                r#"{{"url":"https://example.org/{}/{}","ms":{}}}"#,
                word(&mut rng),
                word(&mut rng),
                rng.u16(..)
            ),
        ),
        5..8 => {
            let text: Vec<_> = (0..rng.usize(5..60)).map(|_| word(&mut rng)).collect();
            (
                "post",
                format!(
                    r#"{{"text":"{}","at":[{:.5},{:.5}]}}"#,
                    text.join(" "),
                    rng.f64() * 90.0,
                    rng.f64() * 180.0
                ),
            )
        }
        _ => {
            let items: Vec<_> = (0..rng.usize(1..5))
                .map(|_| format!(r#""{}":{}"#, rng.u32(..5_000), rng.u8(1..9)))
                .collect();
            (
                "order",
                format!(r#"{{"items":{{{}}},"total":{:.2}}}"#, items.join(","), rng.f64() * 500.0),
            )
        }
    };
    let user =
        format!(r#"{{"id":{},"name":"{}","staff":{}}}"#, rng.u32(..), word(&mut rng), rng.bool());
    let time = time(&mut rng);
    format!(r#"{{"id":{number},"kind":"{kind}","time":"{time}","user":{user},"body":{body}}}"#)
        + "\n"
}

/// Free text, in which about one word in eight is followed by something that JSON escapes.
fn prose(rng: &mut Rng, words: usize) -> String {
    let after = |rng: &mut Rng| match rng.u8(..48) {
        0..3 => ".\n",
        3 => ":\n\t",
        4 => " \"",
        5 => "\\",
        6 => " \u{2014} ",
        7 => " \u{1f642} ",
        8..12 => ", ",
        _ => " ",
    };
    (0..words).map(|_| word(rng) + after(rng)).collect()
}

/// An event of a chat with an assistant: mostly long text, and now and then JSON inside a string.
pub(super) fn message(number: u64) -> String {
    let rng = &mut Rng::with_seed(number);
    let mut event =
        json!({"id": number, "thread": format!("{:016x}", rng.u64(..)), "time": time(rng)});
    let words = rng.usize(10..80);
    match rng.u8(..10) {
        0..4 => (event["role"], event["text"]) = ("user".into(), prose(rng, words).into()),
        4..8 => {
            (event["role"], event["text"]) = ("assistant".into(), prose(rng, 5 * words).into());
            event["usage"] = json!({"input": rng.u16(..), "output": rng.u16(..)});
        }
        _ => {
            let arguments = json!({"query": prose(rng, 8), "limit": rng.u8(..)}).to_string();
            event["role"] = "tool".into();
            event["call"] = json!({"arguments": arguments, "result": prose(rng, 2 * words)});
        }
    }
    format!("{event}\n")
}
