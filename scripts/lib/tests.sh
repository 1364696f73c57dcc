# shellcheck shell=bash
# Runs the Rust tests and keeps their record of the rules that were reported. Source it after setup.sh.

coverage_record=$PWD/target/coverage

need_test_tools() {
    need_basics libvulkan-dev vulkan-validationlayers vulkan-tools xvfb xauth glmark2-x11 libgl1 libgl1-mesa-dri ffmpeg
    need_packages glslang-tools spirv-tools valgrind
    need_chromium_libraries
}

run_tests() {
    rm -rf "$coverage_record"
    VIEWFINDER_COVERAGE_DIR=$coverage_record cargo test --locked --all-targets --no-fail-fast
}

# Takes --check or --write.
coverage_page() { cargo run --locked --quiet --example coverage -- "$1" "$coverage_record"; }
