%token <u8> NUM /[0-9]+/ { $1.parse()? }
%token QUOTE "\"" %push(strnig)
%token ALONE %pop
%token END 0 /\z/
%token OPEN /[a-z/
%fragment digit /[0-9]/
%fragment digit /\d/
%mode string {
    %token TEXT /[^"]+/ %pop %pop
    %left '+'
}
%fallback NUM s
%%
s : NUM OPEN | /x+/ ;
