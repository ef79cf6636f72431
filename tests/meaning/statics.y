// Actions that are written twice are two pieces of code, each with its own items.
%{
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
macro_rules! count { () => {{ static C: AtomicU32 = AtomicU32::new(0); C.fetch_add(1, Relaxed) }}; }
%}
%skip / /
%start counts types
%%
counts -> Vec<u32> : counter* ;
counter -> u32
    : 'a' { static C: AtomicU32 = AtomicU32::new(0); C.fetch_add(1, Relaxed) }
    | 'b' { static C: AtomicU32 = AtomicU32::new(0); C.fetch_add(1, Relaxed) }
    | 'c' { thread_local!(static C: AtomicU32 = const { AtomicU32::new(0) }); C.with(|it| it.fetch_add(1, Relaxed)) }
    | 'd' { thread_local!(static C: AtomicU32 = const { AtomicU32::new(0) }); C.with(|it| it.fetch_add(1, Relaxed)) }
    | 'e' { count!() }
    | 'f' { count!() } ;
types -> Vec<std::any::TypeId> : own_type* ;
own_type -> std::any::TypeId
    : 'a' { struct Own; std::any::TypeId::of::<Own>() }
    | 'b' { struct Own; std::any::TypeId::of::<Own>() } ;
%%
pub fn check() {
    assert_eq!(parse_counts("aba cdc efe").unwrap(), [0, 0, 1, 0, 0, 1, 0, 0, 1]);
    let types = parse_types("aba").unwrap();
    assert!(types[0] != types[1] && types[0] == types[2]);
}
