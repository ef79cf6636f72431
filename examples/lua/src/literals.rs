//! The values of Lua's strings and numerals, and the lengths of its comments.

use std::borrow::Cow;

/// The value of a numeral.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    /// One with no point and no exponent.
    Integer(i64),
    /// Any other, and a decimal integer that does not fit in 64 bits.
    Float(f64),
}

/// The length of a comment after its `--`.
pub fn comment_length(rest: &[u8]) -> Result<usize, &'static str> {
    let level = rest
        .iter()
        .skip(1)
        .take_while(|&&byte| byte == b'=')
        .count();
    if rest.starts_with(b"[") && rest.get(level + 1) == Some(&b'[') {
        let bracket = level + 2;
        let length = long_length(bracket, &rest[bracket..]);
        return Ok(bracket + length.ok_or("unfinished long comment")?);
    }
    Ok(rest.iter().position(is_line_end).unwrap_or(rest.len()))
}

/// The length of `rest` up to the end of its first closing long bracket of `bracket` bytes.
pub fn long_length(bracket: usize, rest: &[u8]) -> Option<usize> {
    let closes = |it: &[u8]| matches!(it, [b']', level @ .., b']'] if level.iter().all(|&byte| byte == b'='));
    Some(rest.windows(bracket).position(closes)? + bracket)
}

/// The value of what stands between long brackets. It drops a first line end, and turns the others into `\n`.
pub fn long_string(inside: &[u8]) -> Cow<'_, [u8]> {
    let mut rest = after_line_end(inside).unwrap_or(inside);
    if !rest.contains(&b'\r') {
        return rest.into();
    }
    let mut value = Vec::new();
    while let [first, after @ ..] = rest {
        value.push(if is_line_end(first) { b'\n' } else { *first });
        rest = after_line_end(rest).unwrap_or(after);
    }
    value.into()
}

/// The value of what stands between quotes.
pub fn short_string(mut rest: &[u8]) -> Result<Cow<'_, [u8]>, &'static str> {
    if !rest.contains(&b'\\') {
        return Ok(rest.into());
    }
    let mut value = Vec::new();
    while let [first, after @ ..] = rest {
        rest = after;
        match first {
            b'\\' => rest = escape(after, &mut value).ok_or("invalid escape sequence")?,
            _ => value.push(*first),
        }
    }
    Ok(value.into())
}

/// Adds the escape that starts `text`, after its backslash, to `value`. Returns the text after it.
fn escape<'t>(text: &'t [u8], value: &mut Vec<u8>) -> Option<&'t [u8]> {
    let (&first, after) = text.split_first()?;
    let (byte, rest) = match first {
        b'\r' | b'\n' => (b'\n', after_line_end(text)?),
        b'x' => (digits(after.get(..2)?, 16)?.try_into().ok()?, &after[2..]),
        b'0'..=b'9' => {
            let count = text
                .iter()
                .take(3)
                .take_while(|it| it.is_ascii_digit())
                .count();
            (digits(&text[..count], 10)?.try_into().ok()?, &text[count..])
        }
        b'u' => {
            let close = after.iter().position(|&byte| byte == b'}')?;
            let code = digits(after[..close].strip_prefix(b"{")?, 16)?;
            push_utf8(Some(code).filter(|&it| it < 1 << 31)?, value);
            return Some(&after[close + 1..]);
        }
        b'z' => {
            let spaces = after
                .iter()
                .take_while(|it| b" \t\n\x0B\x0C\r".contains(it));
            return Some(&after[spaces.count()..]);
        }
        _ => {
            let index = b"abfnrtv\\\"'".iter().position(|&it| it == first)?;
            (b"\x07\x08\x0C\n\r\t\x0B\\\"'"[index], after)
        }
    };
    value.push(byte);
    Some(rest)
}

/// Lua uses the first UTF-8, which takes up to six bytes and so goes beyond Unicode.
fn push_utf8(code: u32, value: &mut Vec<u8>) {
    if code < 0x80 {
        return value.push(code as u8);
    }
    let trailing = (code.ilog2() - 1) / 5;
    value.push(!(0xFF >> (trailing + 1)) | (code >> (6 * trailing)) as u8);
    value.extend(
        (0..trailing)
            .rev()
            .map(|at| 0x80 | ((code >> (6 * at)) as u8 & 0x3F)),
    );
}

fn digits(text: &[u8], radix: u32) -> Option<u32> {
    let add = |sum: u32, &byte: &u8| {
        sum.checked_mul(radix)?
            .checked_add(char::from(byte).to_digit(radix)?)
    };
    text.iter().try_fold(0, add).filter(|_| !text.is_empty())
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

fn after_line_end(text: &[u8]) -> Option<&[u8]> {
    match text {
        [b'\r', b'\n', rest @ ..] | [b'\n', b'\r', rest @ ..] | [b'\r' | b'\n', rest @ ..] => {
            Some(rest)
        }
        _ => None,
    }
}

/// `None` if the numeral is malformed.
pub fn number(text: &str) -> Option<Number> {
    let Some(hex) = text.strip_prefix("0x").or(text.strip_prefix("0X")) else {
        return (text.parse().map(Number::Integer).ok()).or(text.parse().map(Number::Float).ok());
    };
    let (mantissa, exponent) = hex.split_once(['p', 'P']).unwrap_or((hex, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = whole
        .chars()
        .chain(fraction.chars())
        .map(|it| it.to_digit(16));
    let digits = digits
        .collect::<Option<Vec<u32>>>()
        .filter(|it| !it.is_empty())?;
    if whole == hex {
        let add = |sum: i64, &digit: &u32| sum.wrapping_mul(16).wrapping_add(digit.into());
        return Some(Number::Integer(digits.iter().fold(0, add)));
    }
    let is_decimal = exponent
        .trim_start_matches(['+', '-'])
        .bytes()
        .all(|it| it.is_ascii_digit());
    let exponent = exponent.parse::<f64>().ok().filter(|_| is_decimal)?;
    let mantissa = digits
        .iter()
        .fold(0.0, |sum, &digit| sum * 16.0 + f64::from(digit));
    Some(Number::Float(
        mantissa * (exponent - 4.0 * fraction.len() as f64).exp2(),
    ))
}
