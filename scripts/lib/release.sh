# shellcheck shell=bash
# Builds the release binaries and lays them out under a prefix. Source it after setup.sh.

target_dir=$(realpath -m -- "${CARGO_TARGET_DIR:-target}")

# Runs cargo so that no folder of this machine ends up in a panic message. Every script builds through it,
# and no flag names the checkout, so they share one build.
release_cargo() {
    local flags folder
    read -ra flags <<<"${RUSTFLAGS:-}"
    # The folders of the crates' sources must exist before they can be named.
    crate_metadata >/dev/null
    for folder in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*; do
        flags+=("--remap-path-prefix=$folder=crates")
    done
    flags+=("--remap-path-prefix=$(rustc --print sysroot)=rust" "--remap-path-prefix=$target_dir=target")
    CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}") cargo "$1" --locked --target-dir "$target_dir" "${@:2}"
}

# Downloads the crates that are missing.
crate_metadata() { cargo metadata --locked --format-version 1 --filter-platform "$(rustc --print host-tuple)"; }

build_release() {
    step 'Building the layer and the command'
    release_cargo build --release
}

library_file=lib/viewfinder/libVkLayer_viewfinder.so
manifest_file=vulkan/explicit_layer.d/VkLayer_viewfinder.json
help_folders=(share/{man/man1,bash-completion/completions,zsh/site-functions,fish/vendor_completions.d})

# Fills a new folder like a prefix. The second argument is the manifest's library_path.
lay_out() {
    local root=$1 library_path=$2 docs=$1/share/doc/viewfinder command=$target_dir/release/viewfinder
    install -D -m 755 "$command" "$root/bin/viewfinder"
    install -D -m 644 "$target_dir/release/${library_file##*/}" "$root/$library_file"
    install -D -m 644 -t "$docs" README.md LICENSE-APACHE LICENSE-MIT
    install -D -m 644 -t "$docs/docs" docs/*.md
    install -D -m 644 -t "$docs/docs/contributing" docs/contributing/*
    mkdir -p "$root/share/${manifest_file%/*}"
    "$command" manifest "$library_path" >"$root/share/$manifest_file"
    mkdir -p "${help_folders[@]/#/$root/}"
    "$command" man-pages "$root/share/man/man1"
    "$command" completions bash >"$root/share/bash-completion/completions/viewfinder"
    "$command" completions zsh >"$root/share/zsh/site-functions/_viewfinder"
    "$command" completions fish >"$root/share/fish/vendor_completions.d/viewfinder.fish"
    chmod -R u=rwX,go=rX,a-s "$root"
}

# Compiles examples/faulty_views.c to the given file.
build_faulty_program() { cc -std=c11 -g -Wall -Wextra -o "$1" examples/faulty_views.c -lvulkan; }
