"""The public classes and functions: names and files in, names out. `stratviz` itself exports them."""
