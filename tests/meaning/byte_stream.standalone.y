// A stream of bytes, whose state lasts from one piece to the next.

%define scanner.input bytes
%define scanner.stream
%parse-param {log: &mut Vec<u8>}
%var {count: usize}

%token <Vec<u8>> WORD /[a-z\xE0-\xFF]+/
%token IF "if"
%fallback WORD IF
%skip / / { *count += 1; log.push(b' '); }

%%
words -> (usize, Vec<u8>) : WORD* { (*count, $1.concat()) } | '?' IF { (0, Vec::new()) } ;
%%

pub fn check() {
    let (text, mut log) = (b"caf\xE9 if x", Vec::new());
    let mut parser = Parser::new();
    for piece in text.chunks(2) {
        parser.feed(piece, &mut log).unwrap();
    }
    let expected = (2, b"caf\xE9ifx".to_vec());
    assert_eq!(parser.finish(&mut log).unwrap(), expected);
    assert_eq!(parse_reader(&text[..], &mut log).unwrap(), expected);
    assert_eq!(log.len(), 4);
    assert_eq!(parse(b"a\x80", &mut log).unwrap_err().to_string(), "1:2: unexpected byte 0x80, expected WORD or end of input");
}
