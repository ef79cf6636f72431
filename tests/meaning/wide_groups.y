// The standard library has its traits only for tuples of up to twelve. The tree has them anyway.
%define api.ast.derive {Hash, Ord}
%token <u8> D /[0-9]/ { $text.parse()? }
%%
s : (D D D D D D D D D D D D D)[row] ';' (D D D D D D D D D D D D (D D) D)*[rest] #S ;
%%
pub fn check() {
    let tree = parse("0123456789012;012345678901234").unwrap();
    assert!(format!("{tree:?}").contains("row: (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 1, 2), rest: [(0, 1,"));
    assert_eq!(tree, tree.clone());
    let other = parse("0123456789012;012345678901235").unwrap();
    assert!(tree != other && tree < other);
    assert_eq!(std::collections::HashSet::from([tree.clone(), tree, other]).len(), 2);
}
