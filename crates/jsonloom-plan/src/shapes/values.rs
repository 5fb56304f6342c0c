//! Finds a short pattern for the strings at a position, where they are codes, times or numbers.

use jsonloom_gold::ValuePattern;

use super::prefix;

/// What people write in place of a value that they do not have.
const PLACEHOLDERS: [&str; 9] = ["", "-", "N/A", "n/a", "NA", "none", "None", "null", "unknown"];

/// The start of a date, and of a date and time. The rest is left open, for a fraction or a zone.
const DATE: &str = "[0-9]{4}-[0-9]{2}-[0-9]{2}";
const CLOCK: &str = "[T ][0-9]{2}:[0-9]{2}";

/// The first letters of the months and days. They change too slowly for a sample to show it.
const CALENDAR: &str =
    "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec Mon Tue Wed Thu Fri Sat Sun";

/// The distinct values that it takes to believe in a shape.
const MIN_VALUES: usize = 5;

/// The hexadecimal digits that make a digest. Fewer may be a word, a number or a colour.
const MIN_DIGEST: usize = 8;

/// The most runs in a pattern that a person would write, and the most of those that are words.
const MAX_RUNS: usize = 16;
const MAX_WORDS: usize = 3;

/// The pattern of the distinct `texts`. Without `literals`, it spells out no part of them.
pub(crate) fn value_pattern(texts: &[&str], literals: bool) -> Option<ValuePattern> {
    let (blanks, texts): (Vec<&str>, Vec<_>) =
        texts.iter().partition(|text| PLACEHOLDERS.contains(text));
    let is_plain = |text: &&str| text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
    if texts.len() < MIN_VALUES || blanks.len() > 2 || !texts.iter().all(is_plain) {
        return None;
    }
    // Whether thousands are set off by commas has not shown yet.
    if texts.iter().all(|text| text.len() <= 3 && text.bytes().all(|byte| byte.is_ascii_digit())) {
        return None;
    }
    let fits = |shape: &String| {
        ValuePattern::new(shape)
            .is_some_and(|pattern| texts.iter().all(|text| pattern.matches(text)))
    };
    let own = number(&texts)
        .or_else(|| {
            texts[0]
                .get(4..5)
                .filter(|&dash| dash == "-")
                .and(Some(format!("^{DATE}{CLOCK}")))
                .filter(fits)
        })
        .or_else(|| digest(&texts, literals))
        .or_else(|| template(&texts, literals))?;
    if !literals && blanks.iter().any(|blank| blank.contains(char::is_alphabetic)) {
        return None;
    }
    let blanks = blanks.iter().map(|blank| format!("|^{}$", escape(blank)));
    ValuePattern::new(&std::iter::once(own).chain(blanks).collect::<String>())
}

fn number(texts: &[&str]) -> Option<String> {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_number =
        |text: &&str| text.strip_prefix('-').unwrap_or(text).splitn(2, '.').all(is_digits);
    if !texts.iter().all(is_number) {
        return None;
    }
    let has = |mark| texts.iter().any(|text| text.contains(mark));
    // An amount may well be negative tomorrow, and an id will not.
    let sign = if has('-') || has('.') { "-?" } else { "" };
    Some(format!("^{sign}[0-9]+{}$", if has('.') { r"(\.[0-9]+)?" } else { "" }))
}

/// Groups of hexadecimal digits of fixed widths, after a prefix that ends in punctuation.
fn digest(texts: &[&str], literals: bool) -> Option<String> {
    let start = prefix(texts)?.trim_end_matches(char::is_alphanumeric);
    let columns = columns(texts.iter().map(|text| &text[start.len()..]), |byte| {
        byte.is_ascii_hexdigit().into()
    })?;
    let has =
        |test: fn(&u8) -> bool| columns.iter().flatten().any(|run| run.as_bytes().iter().any(test));
    let letters = match (has(u8::is_ascii_lowercase), has(u8::is_ascii_uppercase)) {
        (true, false) => "a-f",
        (false, true) => "A-F",
        (true, true) => "a-fA-F",
        (false, false) => return None,
    };
    let (mut parts, mut digits) = (vec![lead(start, literals)?], 0);
    for column in &columns {
        if column[0].starts_with(|c: char| c.is_ascii_hexdigit()) {
            digits += width(column)?;
            parts.push(format!("[0-9{letters}]{{{}}}", width(column)?));
        } else {
            parts.push(mark(column)?);
        }
    }
    (digits >= MIN_DIGEST && has(u8::is_ascii_digit)).then(|| format!("^{}$", parts.concat()))
}

/// The same row of numbers, words and punctuation in every text.
fn template(texts: &[&str], literals: bool) -> Option<String> {
    let is_date = |word: &str| CALENDAR.split(' ').any(|name| word.starts_with(name));
    let start = prefix(texts).filter(|start| literals && !is_date(start)).unwrap_or_default();
    let class =
        |byte: u8| u8::from(byte.is_ascii_digit()) + 2 * u8::from(byte.is_ascii_alphabetic());
    let columns = columns(texts.iter().map(|text| &text[start.len()..]), class)?;
    let starts = |column: &[&str], test: fn(&u8) -> bool| test(&column[0].as_bytes()[0]);
    let count = |test| columns.iter().filter(|column| starts(column, test)).count();
    let (numbers, words) = (count(u8::is_ascii_digit), count(u8::is_ascii_alphabetic));
    // Words around one number, as in `Room 12`, are text.
    let is_text = numbers < 2 && texts[0].contains(' ');
    // Two bare numbers are one that has a separator, and the next may have none or two.
    let is_amount = numbers == 2 && words == 0 && start.is_empty() && texts[0].contains([',', '.']);
    if numbers == 0 || is_amount || words > numbers.min(MAX_WORDS) || is_text {
        return None;
    }
    // Where two digits are padded with a zero, it is a date or a time, whose widths are fixed.
    let is_padded = |column: &Vec<&str>| {
        width(column) == Some(2) && column.iter().any(|run| run.starts_with('0'))
    };
    let is_time = numbers > 1 && columns.iter().any(is_padded);
    let mut parts = vec![lead(start, literals)?];
    for (index, column) in columns.iter().enumerate() {
        let all = |test: fn(&u8) -> bool| column.iter().all(|run| run.as_bytes().iter().all(test));
        let is_zone =
            is_time && index + 2 == columns.len() && index > 0 && columns[index - 1][0] == " ";
        parts.push(match width(column) {
            Some(width @ (2 | 4)) if is_time && all(u8::is_ascii_digit) => {
                format!("[0-9]{{{width}}}")
            }
            _ if all(u8::is_ascii_digit) => "[0-9]+".to_owned(),
            _ if all(u8::is_ascii_uppercase) => "[A-Z]+".to_owned(),
            _ if all(u8::is_ascii_lowercase) => "[a-z]+".to_owned(),
            _ if all(u8::is_ascii_alphabetic) => "[A-Za-z]+".to_owned(),
            _ if is_zone && all(|byte| b"+-".contains(byte)) => "[+-]".to_owned(),
            _ => mark(column)?,
        });
    }
    Some(format!("^{}$", parts.concat()))
}

/// Cuts each text into runs of one class, and gives the runs by their place, if all texts have the
/// same row of classes. Each character of class 0 is a run of its own.
fn columns<'t>(
    texts: impl Iterator<Item = &'t str>,
    class: fn(u8) -> u8,
) -> Option<Vec<Vec<&'t str>>> {
    let mut columns: Vec<Vec<&str>> = Vec::new();
    for (row, text) in texts.enumerate() {
        let runs = text.as_bytes().chunk_by(|&a, &b| class(a) == class(b) && class(a) != 0);
        let runs: Vec<_> =
            runs.take(MAX_RUNS + 1).filter_map(|run| str::from_utf8(run).ok()).collect();
        if row == 0 {
            columns.resize(runs.len().min(MAX_RUNS), Vec::new());
        }
        let differs = |(column, run): (&Vec<&str>, &&str)| {
            column
                .first()
                .is_some_and(|first| class(first.as_bytes()[0]) != class(run.as_bytes()[0]))
        };
        if runs.len() != columns.len() || columns.iter().zip(&runs).any(differs) {
            return None;
        }
        columns.iter_mut().zip(runs).for_each(|(column, run)| column.push(run));
    }
    Some(columns)
}

fn width(column: &[&str]) -> Option<usize> {
    Some(column[0].len()).filter(|&width| column.iter().all(|run| run.len() == width))
}

/// The one mark of punctuation that a column has.
fn mark(column: &[&str]) -> Option<String> {
    let is_mark =
        column.iter().all(|run| *run == column[0]) && !column[0].contains(char::is_alphanumeric);
    is_mark.then(|| escape(column[0]))
}

/// The pattern of a prefix, unless it is so long that it is an address or a phrase of this sample.
fn lead(start: &str, literals: bool) -> Option<String> {
    let words = start.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).count();
    (words <= usize::from(literals) && !start.contains(' ')).then(|| escape(start))
}

fn escape(text: &str) -> String {
    let backslash = |c| r"^$\.*+?()[]{}|".contains(c).then_some('\\');
    text.chars().flat_map(|c| backslash(c).into_iter().chain([c])).collect()
}
