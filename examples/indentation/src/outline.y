// Lines that form blocks by their indentation. The tokens are Python's, with heredocs added.

%{
use crate::{Line, heredoc_length, width};
%}

// The indentation of each open block, and how many brackets are open.
%var {levels: Vec<usize> = vec![0], brackets: usize = 0}

%fragment blank /[ \t\x0C]/

// The mode `initial` reads from the start of a line up to its first token.
%token INDENT "indent" DEDENT "dedent"
%skip /{blank}*(#.*)?\r?\n|({blank}+|{blank}*#.*)\z/
%skip /{blank}*[^ \t\x0C]/ %switch(line) {
    shorten_match!($text.trim_end_matches(|it| !" \t\x0C".contains(it)).len());
    let width = width($text);
    if levels.last() < Some(&width) {
        levels.push(width);
        emit_token!(Token::INDENT);
    }
    while levels.last() > Some(&width) {
        levels.pop();
        emit_token!(Token::DEDENT);
    }
    if levels.last() != Some(&width) {
        Err("this indentation matches no outer level")?;
    }
}
%skip <<EOF>> {
    for _ in 1..levels.len() {
        emit_token!(Token::DEDENT);
    }
}

%mode line {
    %token NEWLINE "end of line" /\r?\n/ {
        if *brackets > 0 {
            skip_match!();
        }
        switch_mode!(initial);
    }
    %token NEWLINE <<EOF>> %switch(initial)
    %skip /{blank}+|#.*|\\\r?\n/

    %token OPEN "opening bracket" /[(\[{]/ { *brackets += 1; }
    %token CLOSE "closing bracket" /[)\]}]/ { *brackets = brackets.saturating_sub(1); }

    %token <&'input str> HEREDOC "heredoc" /<<~[A-Z]+\r?\n/ {
        let start = $text.len();
        let word = $text[3..].trim_end();
        let length = heredoc_length($rest, word).ok_or(format!("no line `{word}` ends this heredoc"))?;
        extend_match!(length + word.len());
        &$text[start..start + length]
    }
    %token ATOM "word, string or operator" /\w+|[^\w\s#\\"'()\[\]{}]/
    %token ATOM /"([^"\\\n]|\\\r?(?s:.))*"|'([^'\\\n]|\\\r?(?s:.))*'/
    %token ATOM /(?s)"""([^\\]|\\.)*?"""|'''([^\\]|\\.)*?'''/
}

%%

block -> Vec<Line<'input>> : line* ;

line -> Line<'input>
    : items NEWLINE (INDENT block DEDENT)?[block] {
        Line { span: @items, heredocs: $items, block: $block.unwrap_or_default() }
    } ;

items -> Vec<&'input str> : item+ { $1.concat() } ;

item -> Vec<&'input str>
    : ATOM              { Vec::new() }
    | HEREDOC           { vec![$1] }
    | OPEN items? CLOSE { $2.unwrap_or_default() }
    ;
