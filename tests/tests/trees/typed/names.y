// Names that Rust, the prelude, the generated module or the user has already.
%{
/// Has no traits, and the name of a rule.
pub struct Option(pub u8);
/// Takes the prelude's place.
pub struct Box;
%}
%define parse.depth-limit 3
%token <Option> type
%token <&'arena u8> ArgList
%token <Box> it
%token <&'static u8> Static
%%
token : string? vec[self] box[Box] #Token ;
string : type ArgList Static? #Self ;
vec : self* #_ ;
self : ',' it[node] #Span | ';' #Error | '(' self ')' #Some ;
box : '.' option[fn.arg] #Box ;
option : %empty #None ;
