#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| verlint::fuzzing::objects(bytes));
