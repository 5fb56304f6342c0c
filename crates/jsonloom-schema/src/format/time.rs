//! Dates, times and durations, by the grammar of RFC 3339.

fn number(digits: &[u8]) -> Option<i32> {
    digits.iter().try_fold(0, |sum, &b| b.is_ascii_digit().then(|| sum * 10 + i32::from(b - b'0')))
}

pub(super) fn is_date_time(text: &str) -> bool {
    let parts = text.as_bytes().split_at_checked(10);
    matches!(parts, Some((date, [b'T' | b't', time @ ..])) if is_date(date) && is_time(time))
}

pub(super) fn is_date(text: &[u8]) -> bool {
    let &[_, _, _, _, b'-', _, _, b'-', _, _] = text else { return false };
    let [Some(year), Some(month), Some(day)] = [&text[..4], &text[5..7], &text[8..]].map(number)
    else {
        return false;
    };
    let days = match month {
        2 => 28 + i32::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => 0,
    };
    (1..=days).contains(&day)
}

/// `hh:mm` as minutes.
fn minutes(text: &[u8]) -> Option<i32> {
    let &[_, _, b':', _, _] = text else { return None };
    let (hour, minute) = (number(&text[..2])?, number(&text[3..])?);
    (hour < 24 && minute < 60).then_some(hour * 60 + minute)
}

pub(super) fn is_time(text: &[u8]) -> bool {
    const DAY: i32 = 24 * 60;
    let Some((clock @ [.., b':', _, _], mut rest)) = text.split_at_checked(8) else { return false };
    if let [b'.', b'0'..=b'9', fraction @ ..] = rest {
        rest = &fraction[fraction.iter().take_while(|byte| byte.is_ascii_digit()).count()..];
    }
    let offset = match rest {
        [b'Z' | b'z'] => Some(0),
        [b'+', zone @ ..] => minutes(zone),
        [b'-', zone @ ..] => minutes(zone).map(|minutes| -minutes),
        _ => None,
    };
    match (minutes(&clock[..5]), number(&clock[6..]), offset) {
        (Some(_), Some(0..60), Some(_)) => true,
        // A leap second ends a day in UTC.
        (Some(local), Some(60), Some(offset)) => (local - offset).rem_euclid(DAY) == DAY - 1,
        _ => false,
    }
}

pub(super) fn is_duration(text: &str) -> bool {
    // The units of a part are a run out of `order`, with none skipped.
    let is_run = |part: &str, order: &str| {
        let is_unit = |c: char| !c.is_ascii_digit();
        let units: String = part.matches(is_unit).collect();
        part.ends_with(is_unit)
            && part.split_terminator(is_unit).all(|digits| !digits.is_empty())
            && order.contains(&units)
    };
    text.strip_prefix('P').is_some_and(|rest| match rest.split_once('T') {
        Some((date, time)) => (date.is_empty() || is_run(date, "YMD")) && is_run(time, "HMS"),
        None => is_run(rest, "YMD") || is_run(rest, "W"),
    })
}
