//! What the reader says of each file in `grammars/faulty`, against the `.txt` beside it.

use expect_test::expect_file;
use lrgen_codegen::render::render;
use lrgen_core::reader::read;
use lrgen_test_support::{grammars_in, repository};

#[test]
fn faulty_grammars_get_their_diagnostics() {
    for path in grammars_in(&repository().join("tests/grammars/faulty")) {
        let text = std::fs::read_to_string(&path).unwrap();
        let name = path.file_name().unwrap().to_string_lossy();
        let diagnostics = read(&text).diagnostics;
        assert!(!diagnostics.is_empty(), "{name} has no fault");
        let rendered = render(&diagnostics, &name, &text, false);
        expect_file![path.with_extension("txt")].assert_eq(&rendered);
    }
}
