<sum> ::= <sum> "+" <digit> | <digit>
