lrgen_runtime::include_parser!(not_clone);

fn main() {}
