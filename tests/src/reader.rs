//! What the reader says of each file in `grammars/faulty`, against the `.txt` beside it.

use std::path::Path;

use expect_test::expect_file;
use lrgen_codegen::render::render;
use lrgen_core::reader::read;

#[test]
fn faulty_grammars_get_their_diagnostics() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("grammars/faulty");
    for path in lrgen_test_support::grammars_in(&folder) {
        let text = std::fs::read_to_string(&path).unwrap();
        let name = path.file_name().unwrap().to_string_lossy();
        let diagnostics = read(&text).diagnostics;
        assert!(!diagnostics.is_empty(), "{name} has no fault");
        expect_file![path.with_extension("txt")].assert_eq(&render(
            &diagnostics,
            &name,
            &text,
            false,
        ));
    }
}
