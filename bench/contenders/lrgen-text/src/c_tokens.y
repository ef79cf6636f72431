%token Auto "auto"
%token Break "break"
%token Case "case"
%token Char "char"
%token Const "const"
%token Continue "continue"
%token Default "default"
%token Do "do"
%token Double "double"
%token Else "else"
%token Enum "enum"
%token Extern "extern"
%token Float "float"
%token For "for"
%token Goto "goto"
%token If "if"
%token Inline "inline"
%token Int "int"
%token Long "long"
%token Register "register"
%token Restrict "restrict"
%token Return "return"
%token Short "short"
%token Signed "signed"
%token Sizeof "sizeof"
%token Static "static"
%token Struct "struct"
%token Switch "switch"
%token Typedef "typedef"
%token Union "union"
%token Unsigned "unsigned"
%token Void "void"
%token Volatile "volatile"
%token While "while"
%token Ellipsis "..."
%token ShrAssign ">>="
%token ShlAssign "<<="
%token AddAssign "+="
%token SubAssign "-="
%token MulAssign "*="
%token DivAssign "/="
%token RemAssign "%="
%token AndAssign "&="
%token XorAssign "^="
%token OrAssign "|="
%token Shr ">>"
%token Shl "<<"
%token Increment "++"
%token Decrement "--"
%token Arrow "->"
%token AndAnd "&&"
%token OrOr "||"
%token LessEqual "<="
%token GreaterEqual ">="
%token Equal "=="
%token NotEqual "!="
%token Semicolon ";"
%token OpenBrace "{"
%token CloseBrace "}"
%token Comma ","
%token Colon ":"
%token Assign "="
%token OpenParen "("
%token CloseParen ")"
%token OpenBracket "["
%token CloseBracket "]"
%token Dot "."
%token And "&"
%token Not "!"
%token Tilde "~"
%token Minus "-"
%token Plus "+"
%token Star "*"
%token Slash "/"
%token Percent "%"
%token Less "<"
%token Greater ">"
%token Caret "^"
%token Or "|"
%token Question "?"
%token Identifier /[A-Za-z_][A-Za-z_0-9]*/
%token Integer /(0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*/
%token Real /[0-9]+\.[0-9]*([eE][+-]?[0-9]+)?[fFlL]?/
%token Character /'([^'\\\n]|\\.)+'/
%token Text /"([^"\\\n]|\\.)*"/
%skip /[ \t\r\n]+/
%skip /\/\/[^\n]*/
%skip /\/\*[^*]*\*+([^*\/][^*]*\*+)*\//
%%
// Only the scanner is used.
token : Auto | Break | Case | Char | Const | Continue | Default | Do | Double | Else
      | Enum | Extern | Float | For | Goto | If | Inline | Int | Long | Register
      | Restrict | Return | Short | Signed | Sizeof | Static | Struct | Switch
      | Typedef | Union | Unsigned | Void | Volatile | While | Ellipsis | ShrAssign
      | ShlAssign | AddAssign | SubAssign | MulAssign | DivAssign | RemAssign
      | AndAssign | XorAssign | OrAssign | Shr | Shl | Increment | Decrement | Arrow
      | AndAnd | OrOr | LessEqual | GreaterEqual | Equal | NotEqual | Semicolon
      | OpenBrace | CloseBrace | Comma | Colon | Assign | OpenParen | CloseParen
      | OpenBracket | CloseBracket | Dot | And | Not | Tilde | Minus | Plus | Star
      | Slash | Percent | Less | Greater | Caret | Or | Question | Identifier
      | Integer | Real | Character | Text ;
