lrgen_runtime::include_parser!(prologue);

fn main() {}
