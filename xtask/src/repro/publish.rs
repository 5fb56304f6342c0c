//! `--docs`: puts the reports into the page of the manual.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::data::Origin;
use super::report::Report;
use crate::files;

fn page() -> PathBuf {
    files::workspace().join("docs/reproduction.md")
}

/// Fails if the page has figures from real data for a folder that now has none.
pub(super) fn check<'f>(origins: impl IntoIterator<Item = (&'f str, Origin)>) -> Result<()> {
    let lost = lost(&files::read(&page())?, origins).join(", ");
    ensure!(lost.is_empty(), "--docs would replace real figures, since this run lacks {lost}");
    Ok(())
}

fn lost<'f>(page: &str, origins: impl IntoIterator<Item = (&'f str, Origin)>) -> Vec<&'f str> {
    let was_real = |folder| {
        [Origin::Own, Origin::Sample]
            .iter()
            .any(|it| page.contains(&format!("| {it} | {folder} |")))
    };
    let lost =
        origins.into_iter().filter(|&(folder, origin)| !origin.is_real() && was_real(folder));
    lost.map(|(folder, _)| folder).collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

pub(super) fn report(name: &str, report: &Report) -> Result<()> {
    let unexplained = report.unexplained().join("\n  ");
    ensure!(
        unexplained.is_empty(),
        "these claims do not hold, and have no cause:\n  {unexplained}"
    );
    let text = splice(&files::read(&page())?, name, &report.markdown(name, "reproduction/")?)?;
    for (file, plot) in report.plots()? {
        files::write(&page().with_extension("").join(format!("{name}-{file}")), &plot)?;
    }
    files::write(&page(), &text)
}

/// The page with `body` between the markers of this name.
fn splice(page: &str, name: &str, body: &str) -> Result<String> {
    let (open, close) = (format!("<!-- generated: {name} -->"), format!("<!-- end: {name} -->"));
    let (before, rest) =
        page.split_once(&open).with_context(|| format!("the page lacks {open}"))?;
    let (_, after) = rest.split_once(&close).with_context(|| format!("the page lacks {close}"))?;
    Ok(format!("{before}{open}\n\n{body}\n{close}{after}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn real_figures_of_the_page_give_way_only_to_real_ones() {
        let origins = [
            ("pharma", Origin::Synthetic),
            ("topojson-eu", Origin::Missing),
            ("omdb", Origin::Sample),
            ("nyt", Origin::Synthetic),
        ];
        assert!(check(origins).unwrap_err().to_string().ends_with(" lacks pharma, topojson-eu"));
        assert!(check(origins.into_iter().skip(2)).is_ok());
    }

    #[test]
    fn only_the_text_between_a_papers_markers_is_replaced() {
        let page = "a\n<!-- generated: x -->\nold\n<!-- end: x -->\nb";
        let spliced = splice(page, "x", "new\n").unwrap();
        assert_eq!(spliced, "a\n<!-- generated: x -->\n\nnew\n\n<!-- end: x -->\nb");
        assert!(splice(page, "y", "new\n").is_err());
    }
}
