# shellcheck shell=bash
# Runs the Rust tests and keeps their record of the rules that they drew. Source it after setup.sh.

coverage_record=$PWD/target/coverage
rehearsal_record=$PWD/target/rehearsals.tsv

need_test_tools() {
    need_basics libvulkan-dev vulkan-validationlayers vulkan-tools xvfb xauth glmark2-x11 libgl1 libgl1-mesa-dri ffmpeg
    need_packages glslang-tools spirv-tools valgrind
    need_chromium_libraries
}

# The layer tries each invalid call under the fail action first. See docs/reliability.md.
run_tests() {
    rm -rf "$coverage_record" "$rehearsal_record"
    VIEWFINDER_COVERAGE_DIR=$coverage_record VIEWFINDER_REHEARSALS=$rehearsal_record \
        cargo test --locked --all-targets --no-fail-fast
}

# A blocked write makes the layer forget a descriptor set, so rehearsals leave these tests less to find.
run_tests_without_rehearsals() { VIEWFINDER_REHEARSALS='' cargo test --locked --quiet --test rules --test properties; }

# Prints how many invalid calls were kept in run_tests. Fails on any other outcome, or if a program had too few.
check_fail_action() {
    local floors='rules=5000 properties=5000 differential=100000 chain=100 settings=100 reliability=100'
    # What the tests of the command and of the unmodified programs start.
    floors+=' app=10 vkcube=1 glmark2=1 ffmpeg=1'
    awk -F '\t' -v floors="$floors" '
        { sub(/-[0-9a-f]+$/, "", $3) }
        $1 == "kept" { kept[$3]++; total++; next }
        $1 == "unrehearsed" && $2 ~ /^vkDestroy(Device|Instance)$/ { next }
        { faults[$3 ": " $2 ": " $1]++ }
        END {
            for (program in kept) printf "%8d in %s\n", kept[program], program
            printf "%8d invalid calls were kept from the driver, within the repeat limit and past it\n", total
            for (fault in faults) { printf "error: %s (%d times)\n", fault, faults[fault]; failed = 1 }
            for (count = split(floors, words, /[ =]/); count > 0; count -= 2) {
                if (kept[words[count - 1]] < words[count] + 0) {
                    printf "error: %s: fewer than %d calls were kept\n", words[count - 1], words[count]
                    failed = 1
                }
            }
            exit failed
        }' "$rehearsal_record"
}

# Takes --check or --write.
coverage_page() { cargo run --locked --quiet --example coverage -- "$1" "$coverage_record"; }
