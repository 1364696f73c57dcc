# shellcheck shell=bash
# Runs the Rust tests and keeps their record of the rules that they drew. Source it after setup.sh.

coverage_record=$PWD/target/coverage
forwarding_record=$PWD/target/forwarding

need_test_tools() {
    need_basics libvulkan-dev vulkan-validationlayers vulkan-tools xvfb xauth glmark2-x11 libgl1 libgl1-mesa-dri ffmpeg
    need_packages glslang-tools spirv-tools valgrind
    need_chromium_libraries
}

run_tests() {
    rm -rf "$coverage_record" "$forwarding_record"
    mkdir -p "$forwarding_record"
    VIEWFINDER_COVERAGE_DIR=$coverage_record VIEWFINDER_FORWARDING_DIR=$forwarding_record \
        cargo test --locked --all-targets --no-fail-fast
}

# Repeats the tests of the rules with the fail action, after run_tests. See tests/support/fail_mode.rs.
run_tests_with_fail_action() {
    VIEWFINDER_FAIL_MODE=1 VIEWFINDER_FORWARDING_DIR=$forwarding_record cargo test --locked --quiet --test rules
}

# Takes --check or --write.
coverage_page() { cargo run --locked --quiet --example coverage -- "$1" "$coverage_record"; }
