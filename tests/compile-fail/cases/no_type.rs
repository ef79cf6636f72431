lrgen_runtime::include_parser!(no_type);

fn main() {}
