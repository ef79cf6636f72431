%token <u32> N
%%
name -> [u8; 2] : '-' { [0, 0] }
               | N ;
