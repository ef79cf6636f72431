/* A typed tree, and a scanner large enough to run from tables. */
%define parse.depth-limit 4
%token <&'input str> WORD /\p{XID_Start}\p{XID_Continue}*/
%token <u8> NUM /[0-9]+/ { $text.parse()? }
%skip " "
%%
expr : expr[left] '+' atom[right] #Add | atom #_ ;
atom : NUM #Number | WORD '(' separated(expr, ',')[args] ')' #Call ;
