//! [`Text`]: an explanation for a terminal.

use std::collections::VecDeque;
use std::fmt;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

use crate::Explanation;
use crate::decisions::Decision;
use crate::rows::Row;
use crate::words;

/// About how many lines the tree has, unless a depth is set.
const MAX_LINES: usize = 120;

/// How deep it goes, unless a depth is set.
const MAX_DEPTH: usize = 16;

/// How many kinds of dirt are listed, unless a depth is set.
const MAX_DIRT: usize = 10;

/// The widest that labels push the columns to the right.
const MAX_LABEL_WIDTH: usize = 44;

const PLAIN: Style = Style::new();
const STRONG: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();
const TYPES: Style = AnsiColor::Green.on_default();
const NAME: Style = AnsiColor::Magenta.on_default();
const HINT: Style = AnsiColor::Cyan.on_default();
const DIRT: Style = AnsiColor::Yellow.on_default();

/// An [`Explanation`] as lines of text, with no line break after the last.
///
/// Control characters from the data are escaped.
#[derive(Clone, Copy, Debug)]
pub struct Text<'e> {
    explanation: &'e Explanation<'e>,
    depth: Option<usize>,
    color: bool,
}

/// A row in its place in the printed tree.
struct Line {
    row: usize,
    /// The rules before its label, and before the lines under it.
    branch: String,
    trunk: String,
}

impl<'e> Text<'e> {
    pub(crate) fn new(explanation: &'e Explanation<'e>) -> Self {
        Self { explanation, depth: None, color: false }
    }

    /// Shows everything down to this many keys and elements, and all dirt. Without a depth, it
    /// shows what fits in a few screens, from the top down.
    #[must_use]
    pub fn depth(self, depth: Option<usize>) -> Self {
        Self { depth, ..self }
    }

    /// Sets whether to colour it with ANSI escapes. It starts off.
    #[must_use]
    pub fn color(self, color: bool) -> Self {
        Self { color, ..self }
    }

    fn rows(&self) -> &'e [Row] {
        &self.explanation.rows
    }

    fn paint(&self, style: Style, text: &str) -> String {
        if self.color && !text.is_empty() { format!("{style}{text}{style:#}") } else { text.into() }
    }

    /// The decisions to print: all for a path that was asked for, and elsewhere the telling ones.
    fn decisions(&self, row: &'e Row) -> impl Iterator<Item = &'e Decision> {
        let is_asked_for = row.parent.is_none() && !self.explanation.focus.is_root();
        row.decisions.iter().filter(move |decision| is_asked_for || !decision.is_routine)
    }

    /// For each row, how many of its children are shown.
    fn unfold(&self) -> Vec<usize> {
        let rows = self.rows();
        let mut shown = vec![0; rows.len()];
        let tops = (0..rows.len()).take_while(|&index| rows[index].parent.is_none());
        let mut pending: VecDeque<_> = tops.map(|top| (top, 0)).collect();
        let mut room = MAX_LINES;
        while let Some((index, depth)) = pending.pop_front() {
            let children = &rows[index].children;
            let lines = children.iter().map(|&child| 1 + self.decisions(&rows[child]).count());
            shown[index] = if let Some(limit) = self.depth {
                if depth < limit { children.len() } else { 0 }
            } else if depth >= MAX_DEPTH {
                0
            } else if index == 0 || lines.clone().sum::<usize>() <= room {
                let fits = |lines: &usize| room.checked_sub(*lines).map(|r| room = r).is_some();
                lines.take_while(fits).count()
            } else {
                0
            };
            // Variants and elements go first: a union or a list says little without its contents.
            let (next, later): (Vec<_>, Vec<_>) = children[..shown[index]]
                .iter()
                .map(|&child| (child, depth + usize::from(!rows[child].is_variant)))
                .partition(|&(child, _)| rows[child].is_variant || rows[child].out_of.is_none());
            next.into_iter().rev().for_each(|entry| pending.push_front(entry));
            pending.extend(later);
        }
        shown
    }

    fn lay_out(&self, shown: &[usize]) -> Vec<Line> {
        let rows = self.rows();
        let top = |row| Line { row, branch: String::new(), trunk: String::new() };
        let tops = rows.iter().take_while(|row| row.parent.is_none()).count();
        let (mut pending, mut lines): (Vec<_>, _) = ((0..tops).rev().map(top).collect(), vec![]);
        while let Some(line) = pending.pop() {
            for (back, &row) in rows[line.row].children[..shown[line.row]].iter().rev().enumerate()
            {
                let (branch, trunk) = if back == 0 { ("└ ", "  ") } else { ("├ ", "│ ") };
                let [branch, trunk] = [branch, trunk].map(|rule| format!("{}{rule}", line.trunk));
                pending.push(Line { row, branch, trunk });
            }
            lines.push(line);
        }
        lines
    }

    fn write_tree(&self, f: &mut fmt::Formatter<'_>, shown: &[usize]) -> fmt::Result {
        let (rows, lines) = (self.rows(), self.lay_out(shown));
        let used = |line: &Line| line.branch.width() + label(&rows[line.row]).width();
        let width = lines.iter().map(used).filter(|&used| used <= MAX_LABEL_WIDTH).max();
        for line in &lines {
            let row = &rows[line.row];
            let gap = width.unwrap_or(0).saturating_sub(used(line));
            let share = row.out_of.map(|all| words::percent(row.count, all)).unwrap_or_default();
            let branch = self.paint(FAINT, &line.branch);
            let label = self.paint(if row.is_variant { STRONG } else { PLAIN }, &label(row));
            let types = self.paint(TYPES, &row.types);
            write!(f, "\n{branch}{label}{:gap$}  {share:>4}  {types}", "")?;
            if let Some(name) = &row.definition {
                write!(f, "  {}", self.paint(NAME, name))?;
            }
            let hidden = row.children.len() - shown[line.row];
            if let Some(first) = row.same_as {
                write!(f, "  {}", self.paint(FAINT, &format!("see {}", address(rows, first))))?;
            } else if hidden > 0 {
                write!(f, "  {}", self.paint(FAINT, &format!("… {hidden} folded")))?;
            }
            let rules = format!("{}{}", line.trunk, if shown[line.row] > 0 { "│ " } else { "  " });
            for Decision { verdict, evidence, hint, .. } in self.decisions(row) {
                write!(f, "\n{}", self.paint(FAINT, &format!("{rules}  {verdict}: {evidence}")))?;
                if let Some(hint) = hint {
                    write!(f, "  {}", self.paint(HINT, &format!("[{hint}]")))?;
                }
            }
        }
        Ok(())
    }

    fn write_dirt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = self.explanation.dirt();
        if all.is_empty() {
            return f.write_str("\n\nNo likely dirt.");
        }
        write!(f, "\n\n{}", self.paint(STRONG, "Likely dirt, rarest first"))?;
        let listed = if self.depth.is_some() { all.len() } else { all.len().min(MAX_DIRT) };
        for (dirt, _) in &all[..listed] {
            write!(f, "\n  {}: {}", self.paint(DIRT, &dirt.path), dirt.message)?;
            for example in &dirt.examples {
                write!(f, "\n    {}", example.location)?;
                if let Some(value) = &example.value {
                    write!(f, "  {}", self.paint(FAINT, value))?;
                }
            }
        }
        if listed < all.len() {
            write!(f, "\n  and {} more, which --depth N lists", all.len() - listed)?;
        }
        Ok(())
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.paint(STRONG, &self.explanation.totals()))?;
        let legend = "key? is optional, ◆ is a variant, and a [hint] overrules its decision.";
        writeln!(f, "{}", self.paint(FAINT, legend))?;
        let shown = self.unfold();
        self.write_tree(f, &shown)?;
        if self.rows().iter().zip(&shown).any(|(row, &shown)| shown < row.children.len()) {
            let more = "--path PATH, --depth N and --html FILE show what is folded.";
            write!(f, "\n\n{}", self.paint(FAINT, more))?;
        }
        self.write_dirt(f)
    }
}

fn label(row: &Row) -> String {
    format!("{}{}", if row.is_variant { "◆ " } else { "" }, row.label)
}

/// The path of a row, and the nearest variant that it is in.
fn address(rows: &[Row], index: usize) -> String {
    let mut above = std::iter::successors(Some(&rows[index]), |row| Some(&rows[row.parent?]));
    match above.find(|row| row.is_variant) {
        Some(variant) => format!("{} ({})", rows[index].path, variant.label),
        None => rows[index].path.clone(),
    }
}
