//! Walks the text of a scanner's pattern without parsing it.
//!
//! The lexer needs the `/` that ends a pattern, and the scanner needs each `{fragment}` and `(?=`.
//! None of these counts inside an escape, a class or a comment, so both use this one walk.

/// The offset of each byte of a pattern that is not in an escape, a class or a comment. Line breaks
/// are given wherever they stand, and so is a `/` in a comment, since either may end the pattern.
pub(crate) struct Marks<'t> {
    bytes: &'t [u8],
    at: usize,
    /// How many classes are open. They nest, as in `[a[^b]]`.
    pub open_classes: usize,
    /// Whether the flag `x` has been set so far, anywhere.
    pub has_been_verbose: bool,
    /// Whether the flag `x` is set here, so that `#` starts a comment.
    is_verbose: bool,
    /// For each open group, what `is_verbose` was before it.
    outer_verbose: Vec<bool>,
    is_in_comment: bool,
}

impl<'t> Marks<'t> {
    pub fn new(pattern: &'t str) -> Self {
        Self {
            bytes: pattern.as_bytes(),
            at: 0,
            open_classes: 0,
            has_been_verbose: false,
            is_verbose: false,
            outer_verbose: Vec::new(),
            is_in_comment: false,
        }
    }

    /// Follows a `(`, with `rest` after it. In `(?x)` the flags hold for the rest of the enclosing
    /// group, and in `(?x:…)` for the new one.
    fn open_group(&mut self, rest: &[u8]) {
        self.outer_verbose.push(self.is_verbose);
        let Some(rest) = rest.strip_prefix(b"?") else {
            return;
        };
        let is_flag = |byte: &&u8| byte.is_ascii_alphabetic() || **byte == b'-';
        let (flags, after) = rest.split_at(rest.iter().take_while(is_flag).count());
        if let Some(x) = flags.iter().position(|&flag| flag == b'x') {
            self.is_verbose = !flags[..x].contains(&b'-');
            self.has_been_verbose |= self.is_verbose;
        }
        if let (Some(b')'), Some(outer)) = (after.first(), self.outer_verbose.last_mut()) {
            *outer = self.is_verbose;
        }
    }

    /// Follows the first byte of `rest`. Returns how many bytes that takes, and whether it is a mark.
    fn step(&mut self, rest: &[u8]) -> (usize, bool) {
        match rest {
            [b'\n', ..] => {
                self.is_in_comment = false;
                (1, true)
            }
            [b'\\', b'\n', ..] => (1, false),
            [b'\\', b'p' | b'P' | b'x' | b'u' | b'U' | b'b', b'{', ..] => (3, false),
            [b'\\', ..] => (2, false),
            // Brackets in a comment need not pair up, but those that do hide a `/` as a class does.
            [b'[', ..] if self.is_in_comment => {
                let end = rest[1..].iter().position(|byte| b"[]\n".contains(byte));
                let closer = end.filter(|&end| rest[1 + end] == b']');
                (1 + closer.unwrap_or(0), false)
            }
            [byte, ..] if self.is_in_comment => (1, *byte == b'/'),
            [b'[', members @ ..] => {
                self.open_classes += 1;
                // A class cannot be empty, so a `]` that comes first is a member.
                match members {
                    [b'^', b']', ..] => (3, false),
                    [b']', ..] => (2, false),
                    _ => (1, false),
                }
            }
            [byte, ..] if self.open_classes > 0 => {
                self.open_classes -= usize::from(*byte == b']');
                (1, false)
            }
            [b'#', ..] if self.is_verbose => {
                self.is_in_comment = true;
                (1, false)
            }
            [b'(', inside @ ..] => {
                self.open_group(inside);
                (1, true)
            }
            [b')', ..] => {
                self.is_verbose = self.outer_verbose.pop().unwrap_or(self.is_verbose);
                (1, true)
            }
            _ => (1, true),
        }
    }
}

impl Iterator for Marks<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        while self.at < self.bytes.len() {
            let start = self.at;
            let (length, is_mark) = self.step(&self.bytes[start..]);
            self.at += length;
            if is_mark {
                return Some(start);
            }
        }
        None
    }
}
