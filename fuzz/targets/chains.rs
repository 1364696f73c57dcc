#![no_main]
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| viewfinder_fuzz::bodies::calls::run(bytes));
