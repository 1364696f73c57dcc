fn main() {
    // The layer is opened as a library, and has to find libFuzzer's coverage hooks in the program.
    println!("cargo::rustc-link-arg-bin=chains=-rdynamic");
    println!("cargo::rerun-if-changed=build.rs");
}
