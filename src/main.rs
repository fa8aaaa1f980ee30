fn main() -> std::process::ExitCode {
    verlint::main()
}
