# shellcheck shell=bash
# Runs the Rust tests and keeps their record of the rules that were reported. Source it after setup.sh.

coverage_record=$PWD/target/coverage

need_test_tools() {
    need_basics libvulkan-dev vulkan-validationlayers vulkan-tools xvfb xauth glmark2-x11 libgl1 libgl1-mesa-dri ffmpeg
    need_packages glslang-tools spirv-tools valgrind g++ clang cmake libgtest-dev python3
    need_chromium_libraries
    need_lavapipe_25
}

# What drivers print about the odd calls that tests make. They write straight to stderr, so cargo cannot hold it back.
driver_chatter='^[^ ]*/swiftshader/[^ ]* WARNING: |^WARNING: lavapipe is not a conformant'

# The drivers' chatter is shown only after a failure, once for each test binary.
run_tests() {
    local log=target/tests.log
    rm -rf "$coverage_record"
    mkdir -p target
    VIEWFINDER_COVERAGE_DIR=$coverage_record cargo test --locked --all-targets --no-fail-fast 2>&1 |
        tee "$log" | grep --text --line-buffered -vE "$driver_chatter" && return 0
    step "Tests failed. This is what the drivers printed; $log has it in order"
    awk -v chatter="$driver_chatter" '$1 == "Running" { binary = $2 }
        $0 ~ chatter && !seen[binary, $0]++ { print binary ": " $0 }' "$log" >&2
    return 1
}

# Takes --check or --write.
coverage_page() { cargo run --locked --quiet --example coverage -- "$1" "$coverage_record"; }
