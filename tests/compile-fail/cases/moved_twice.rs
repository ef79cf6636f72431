lrgen_runtime::include_parser!(moved_twice);

fn main() {}
