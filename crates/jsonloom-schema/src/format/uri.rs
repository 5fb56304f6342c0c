//! URI templates (RFC 6570) and JSON Pointers (RFC 6901).

pub(super) fn is_pointer(text: &str) -> bool {
    (text.is_empty() || text.starts_with('/'))
        && text.split('~').skip(1).all(|rest| rest.starts_with(['0', '1']))
}

pub(super) fn is_relative_pointer(text: &str) -> bool {
    let (levels, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    (levels == "0" || is_positive(levels)) && (rest == "#" || is_pointer(rest))
}

fn is_positive(digits: &str) -> bool {
    digits.starts_with(|c| matches!(c, '1'..='9')) && digits.bytes().all(|b| b.is_ascii_digit())
}

pub(super) fn is_template(text: &str) -> bool {
    let is_literal =
        |text: &str| !text.contains(|c: char| c.is_control() || " \"<>\\^`|}".contains(c));
    let is_escape = |rest: &str| rest.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    let mut parts = text.split('{');
    text.split('%').skip(1).all(is_escape)
        && parts.next().is_some_and(is_literal)
        && parts.all(|part| {
            part.split_once('}')
                .is_some_and(|(inside, after)| is_expression(inside) && is_literal(after))
        })
}

fn is_expression(text: &str) -> bool {
    let variables = text.strip_prefix(|c| "+#./;?&=,!@|".contains(c)).unwrap_or(text);
    variables.split(',').all(|variable| {
        let name = match variable.split_once(':') {
            Some((name, length)) if is_positive(length) && length.len() <= 4 => name,
            _ => variable.strip_suffix('*').unwrap_or(variable),
        };
        let is_legal = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'%';
        name.split('.').all(|word| !word.is_empty() && word.bytes().all(is_legal))
    })
}
