//! The values that options, lists, groups, parameterised rules and `%inline` compute.

use lrgen_runtime::include_parser;
use lrgen_tests::inputs::input;

include_parser!(operators, "parsers/sugar/operators");
include_parser!(values, "parsers/sugar/values");

#[test]
fn sugar_builds_options_lists_and_tuples() {
    for (text, expected) in [
        ("o 1", "None 1 None"),
        ("o 1 2 W", "Some(1) 2 Some(())"),
        ("l ; W 1", "[] [1]"),
        ("l 1 2 ; W 3 W 4", "[1, 2] [3, 4]"),
        ("t 1 : 2 - 3 : 4", "[(None, 1, 2), (Some(()), 3, 4)]"),
        ("g 1 - 2", "[1, -2]"),
        ("b -", "Some(false)"),
        ("s ; 1 ;", "[] [[1]] []"),
        ("s 1 , 2 ; 3 4 , 5 ; 6 , 7 ,", "[1, 2] [[3, 4], [5]] [6, 7]"),
        ("p ( 1 : ( 2 3 : 4 ) )", "[(1, ([2, 3], 4))]"),
    ] {
        assert_eq!(
            values::parse_tokens(input!(values, text, N)).unwrap(),
            expected
        );
    }
}

#[test]
fn written_out_sugar_keeps_its_positions() {
    for (text, expected) in [
        ("@ W 1 2 W", "[2..3, 4..7, 0..9]"),
        ("@ 1 2 W", "[1..1, 2..5, 0..7]"),
        ("m 1 W ; 2", "None 1 2"),
        ("m ; 2", "None 0 2"),
        ("k 1 W 2 ;", "Some(1) 3"),
        ("k 2 ;", "None 3"),
    ] {
        assert_eq!(
            values::parse_tokens(input!(values, text, N)).unwrap(),
            expected
        );
    }
}

#[test]
fn inlined_operators_bind_by_their_own_precedence() {
    let mut log = Vec::new();
    let sum = operators::parse_tokens_sum(input!(operators, "9 - 2 * 3 - 1 ! 1", N), &mut log);
    assert_eq!((sum.unwrap(), &log[..]), (1, &[9, 2, 3, 1, 1][..]));
    let sums = operators::parse_tokens_sums(input!(operators, "1 + 2 * 3 ; 4", N), &mut log);
    assert_eq!(sums.unwrap(), [7, 4]);
}
