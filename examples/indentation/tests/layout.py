"""For each top-level file of the standard library, prints its path and where its blocks start and end."""

import pathlib
import tokenize

for path in sorted(pathlib.Path(tokenize.__file__).parent.glob("*.py")):
    with tokenize.open(path) as file:
        tokens = list(tokenize.generate_tokens(file.readline))
    marks = [it for it in tokens if it.type in (tokenize.INDENT, tokenize.DEDENT)]
    print(path, "".join(f"{tokenize.tok_name[it.type]}@{it.start[0]} " for it in marks), sep="\t")
