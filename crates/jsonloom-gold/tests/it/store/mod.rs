//! The files of plans and summaries.

mod fuzz;
mod plans;
mod summaries;
mod versions;

/// A summary's file with this second line, and a first one that vouches for it.
fn sealed(body: &str) -> String {
    let (length, sum) = (body.len(), xxhash_rust::xxh3::xxh3_64(body.as_bytes()));
    let seal = format!(r#""length":{length},"xxh3":"{sum:016x}""#);
    format!("{{\"format\":\"jsonloom-summary\",\"version\":1,{seal}}}\n{body}")
}

fn body(file: &str) -> &str {
    file.lines().nth(1).unwrap()
}

/// A plan's file with these positions, which start on its second line.
fn plan_file(positions: &str) -> String {
    format!("{{\"format\": \"jsonloom-plan\", \"version\": 1, \"positions\":\n{positions}}}")
}
