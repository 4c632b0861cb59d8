#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fracterm::fuzzing::l_system(bytes));
