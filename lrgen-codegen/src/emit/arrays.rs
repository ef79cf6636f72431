//! `static` arrays, as plain text: `syn` and `prettyplease` would take longer over them than all
//! the rest of generation.

use std::fmt::Write;

pub(super) const LINE_WIDTH: usize = 100;

/// Writes a `static` array of the narrowest type that holds `values`.
pub(crate) fn array(name: &str, values: &[u64], text: &mut String) {
    let element = narrowest(values.iter().copied().max().unwrap_or(0));
    array_of(name, element, values, text);
}

/// The narrowest type that holds `largest`.
pub(crate) fn narrowest(largest: u64) -> &'static str {
    match largest {
        0..=0xff => "u8",
        0x100..=0xffff => "u16",
        0x1_0000..=0xffff_ffff => "u32",
        _ => "u64",
    }
}

/// As [`array()`], with a given type of element.
pub(crate) fn array_of(name: &str, element: &str, values: &[u64], text: &mut String) {
    let push = |&value: &u64, bytes: &mut Vec<u8>| push_element(value, bytes);
    write_array(name, element, values.iter(), push, text);
}

/// As [`array_of`], with each `width` values in an array of their own.
pub(crate) fn rows_of(name: &str, element: &str, width: usize, values: &[u64], text: &mut String) {
    let push = |row: &[u64], bytes: &mut Vec<u8>| {
        bytes.push(b'[');
        row.iter().for_each(|&value| push_element(value, bytes));
        bytes.pop();
        bytes.extend_from_slice(b"],");
    };
    let row_type = format!("[{element}; {width}]");
    write_array(name, &row_type, values.chunks(width), push, text);
}

fn write_array<T>(
    name: &str,
    element: &str,
    values: impl ExactSizeIterator<Item = T>,
    push: impl Fn(T, &mut Vec<u8>),
    text: &mut String,
) {
    let allowance = "#[allow(clippy::unreadable_literal, clippy::large_stack_arrays)]";
    _ = write!(
        text,
        "\n#[rustfmt::skip] {allowance}\nstatic {name}: [{element}; {}] = [",
        values.len()
    );
    let (mut bytes, mut line_end) = (Vec::new(), 0);
    for value in values {
        if bytes.len() >= line_end {
            bytes.extend_from_slice(b"\n    ");
            line_end = bytes.len() + LINE_WIDTH - 12;
        }
        push(value, &mut bytes);
    }
    text.extend([
        std::str::from_utf8(&bytes).expect("digits are ASCII"),
        "\n];\n",
    ]);
}

/// Appends `value` and a comma, in a fraction of the time that `write!` takes.
#[inline]
fn push_element(mut value: u64, bytes: &mut Vec<u8>) {
    let (start, length) = (bytes.len(), value.max(1).ilog10() as usize + 1);
    // Appending a fixed number of commas and cutting back is faster than appending the right
    // number.
    bytes.extend_from_slice(&[b','; 24]);
    bytes.truncate(start + length + 1);
    for digit in bytes[start..start + length].iter_mut().rev() {
        *digit = b'0' + (value % 10) as u8;
        value /= 10;
    }
}

/// Writes a `static` array of strings.
pub(crate) fn strings(
    name: &str,
    values: impl ExactSizeIterator<Item = String>,
    text: &mut String,
) {
    _ = writeln!(
        text,
        "\n#[rustfmt::skip] #[allow(unused)]\nstatic {name}: [&str; {}] = [",
        values.len()
    );
    for value in values {
        _ = writeln!(text, "    {value:?},");
    }
    text.push_str("];\n");
}
