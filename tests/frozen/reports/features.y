// What a report has to show: a mid-rule action, sugar, a useless rule, two start symbols, each
// kind of precedence, and each kind of conflict.
%token NUM
%nonassoc '<'
%right '^'
%start list exp
%%
list   : '[' { } exp* ']' | one | other ;
exp    : NUM | exp '<' exp | exp '^' exp | exp '?' exp ;
one    : 'x' ;
other  : 'x' ;
orphan : NUM ;
