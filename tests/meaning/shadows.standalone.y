// The prologue's names change nothing in lrgen's own code, nor in the runtime that it embeds.
%{
#![allow(nonstandard_style, unused_macros)]
macro_rules! matches { () => {} }
macro_rules! write { () => {} }
macro_rules! assert { () => {} }
macro_rules! debug_assert { () => {} }
macro_rules! unreachable { () => {} }
macro_rules! panic { () => {} }
macro_rules! format { () => { 5 } }
#[derive(Debug, PartialEq)] pub struct str(i64);
#[derive(Debug, PartialEq)] pub struct usize(i64);
pub struct u8; pub struct u16; pub struct u32; pub struct bool;
const token: i64 = 1; const span: i64 = 2; const text: i64 = 3; static value: i64 = 4;
%}
%token <i64> N /[0-9]+/ { $text.parse()? }
%token <str> W /[a-z]+/ { str(format!()) }
%%
s -> (usize, str) : N W { (usize($1 + token + span + text + value), $2) } | error { (usize(0), str(0)) } ;
%%
pub fn check() {
    assert_eq!(parse("1w"), Ok((usize(11), str(5))));
    assert_eq!(parse_recovering("w").1.len(), 1);
}
