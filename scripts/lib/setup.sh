# shellcheck shell=bash
# Installs what the scripts need. Source it from the root of the checkout.

die() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}

# For a script that has set `usage`.
usage_error() {
    printf 'error: %s\n\n%s\n' "$*" "${usage:?}" >&2
    exit 2
}

step() { printf '\n==> %s\n' "$*" >&2; }

has_command() { command -v "$1" >/dev/null; }

has_library() { PATH=$PATH:/sbin:/usr/sbin ldconfig -p 2>/dev/null | grep -F "$1" >/dev/null; }

has_header() { printf '#include <%s>\n' "$1" | cc -E -x c - >/dev/null 2>&1; }

has_manifest() { compgen -G "/usr/share/vulkan/$1" >/dev/null; }

# Whether what a Debian package provides is here. Asking for the thing, not the package, works on any system.
is_provided() {
    case $1 in
    gcc) has_command cc ;;
    binutils) has_command objdump ;;
    dpkg-dev) has_command dpkg-shlibdeps ;;
    man-db) has_command man ;;
    libc6-dev) has_header stdio.h ;;
    libvulkan-dev) has_header vulkan/vulkan.h ;;
    libgtest-dev) printf '#include <gtest/gtest.h>\n' | c++ -E -x c++ - >/dev/null 2>&1 ;;
    libvulkan1) has_library libvulkan.so.1 ;;
    mesa-vulkan-drivers) has_manifest 'icd.d/lvp_icd*.json' ;;
    vulkan-validationlayers) has_manifest explicit_layer.d/VkLayer_khronos_validation.json ;;
    vulkan-tools) has_command vkcube ;;
    glslang-tools) has_command glslangValidator ;;
    spirv-tools) has_command spirv-opt ;;
    xvfb) has_command Xvfb ;;
    glmark2-x11) has_command glmark2 ;;
    libllvm15) has_library libLLVM-15.so.1 ;;
    libgl1) has_library libGL.so.1 ;;
    libgl1-mesa-dri) [[ -n $(find /usr/lib*/ -maxdepth 3 -name zink_dri.so 2>/dev/null) ]] ;;
    python3-venv) python3 -c 'import ensurepip, venv' 2>/dev/null ;;
    debian-archive-keyring) [[ -e $debian_keyring ]] ;;
    python-apt-common) [[ -e $debian_sources_template ]] ;;
    ca-certificates) [[ -e /etc/ssl/certs/ca-certificates.crt ]] ;;
    chromium-common) has_chromium_libraries /usr/lib/chromium ;;
    *) has_command "$1" ;;
    esac
}

as_root() {
    if ((EUID == 0)); then
        "$@"
    elif has_command sudo; then
        sudo "$@"
    else
        die "there is no sudo here; run this as root, then try again: $*"
    fi
}

refresh_package_lists() {
    [[ -z ${package_lists_refreshed:-} ]] || return 0
    package_lists_refreshed=yes
    # One unreachable third-party source must not stop us; the installation fails if a list that it needs is missing.
    as_root apt-get update -qq || echo 'warning: some package lists could not be refreshed' >&2
}

need_packages() {
    local package missing=()
    for package; do
        is_provided "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    has_command apt-get || die "install your system's equivalents of these Debian packages: ${missing[*]}"
    step "Installing ${missing[*]}"
    refresh_package_lists
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends -o DPkg::Lock::Timeout=120 "${missing[@]}"
    for package in "${missing[@]}"; do
        is_provided "$package" || die "$package is installed, but what it should provide cannot be found"
    done
}

# Cargo and a C compiler (which is also Rust's linker), and any packages named.
need_compilers() {
    has_command cargo || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
    has_command cargo || die 'cargo is missing: install Rust with rustup'
    need_packages gcc libc6-dev "$@"
}

# The compilers, the Vulkan loader, lavapipe, and any packages named.
need_basics() { need_compilers libvulkan1 mesa-vulkan-drivers "$@"; }

need_rust_linters() {
    cargo fmt --version &>/dev/null && cargo clippy --version &>/dev/null && return 0
    has_command rustup || die 'install rustfmt and clippy for your Rust toolchain'
    step 'Installing rustfmt and clippy'
    rustup component add rustfmt clippy
}

# Puts the tools of scripts/requirements.txt, and their Python, first on the PATH.
need_python_tools() {
    local venv=$PWD/target/venv
    # A virtual environment breaks when it is moved or its interpreter is replaced, so try it as well.
    if ! cmp -s scripts/requirements.txt "$venv/requirements.txt" || ! "$venv/bin/mypy" --version &>/dev/null; then
        need_packages python3 python3-venv
        step 'Installing the Python tools into target/venv'
        python3 -m venv --clear "$venv"
        "$venv/bin/pip" install --quiet --disable-pip-version-check --requirement scripts/requirements.txt
        cp scripts/requirements.txt "$venv/"
    fi
    PATH=$venv/bin:$PATH
}

debian_keyring=/usr/share/keyrings/debian-archive-keyring.gpg
debian_sources_template=/usr/share/python-apt/templates/Debian.info

has_chromium_libraries() {
    local file
    for file in libvk_swiftshader.so vk_swiftshader_icd.json libvulkan.so.1 libVkLayer_khronos_validation.so; do
        [[ -e $1/$file ]] || return 1
    done
}

configured_debian_mirror() {
    # shellcheck disable=SC2016 # The placeholder is apt's.
    apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Label: Debian' | sed -n '1s|/$||p'
}

# The address of Debian's archive: the one that apt uses, or else the one in the system's template for Debian sources.
debian_mirror() {
    local mirror=${VIEWFINDER_DEBIAN_MIRROR:-$(configured_debian_mirror)}
    if [[ -z $mirror ]]; then
        refresh_package_lists >&2
        mirror=$(configured_debian_mirror)
    fi
    if [[ -z $mirror ]]; then
        need_packages python-apt-common >&2
        mirror=$(grep -m1 -oP '^BaseURI: \K\S+/debian(?=/?$)' "$debian_sources_template") ||
            die "set VIEWFINDER_DEBIAN_MIRROR to the address of a Debian mirror, ending in /debian"
    fi
    echo "${mirror%/}"
}

# Takes a package, its suite, a file or folder inside the package, and where to put that. Nothing is installed: apt works
# from a configuration of its own, so it checks Debian's signature and leaves the system's sources and caches alone.
unpack_debian_package() {
    local package=$1 suite=$2 part=$3 destination=$4 state=$4.apt mirror
    has_command apt-get || die "unpack $part of Debian's $package ($suite) into $destination"
    need_packages debian-archive-keyring ca-certificates
    mirror=$(debian_mirror)
    [[ $suite != *-security ]] || mirror+=-security
    step "Unpacking Debian's $package ($suite) into $destination"
    rm -rf "$state" "$destination"
    mkdir -p "$state"/{lists/partial,cache,empty}
    touch "$state/status"
    echo "deb [signed-by=$debian_keyring] $mirror $suite main" >"$state/sources.list"
    printf '#clear APT::Update::%s;\n' Pre-Invoke Post-Invoke Post-Invoke-Success >"$state/no-hooks.conf"
    local apt=(
        apt-get -qq -c "$state/no-hooks.conf"
        -o "Dir::Etc::SourceList=$state/sources.list" -o "Dir::Etc::SourceParts=$state/empty"
        -o "Dir::Etc::Preferences=$state/empty/none" -o "Dir::Etc::PreferencesParts=$state/empty"
        -o "Dir::State::Lists=$state/lists" -o "Dir::State::Status=$state/status" -o "Dir::Cache=$state/cache"
    )
    "${apt[@]}" -o APT::Update::Error-Mode=any update
    (cd "$state" && "${apt[@]}" download "$package")
    dpkg-deb --extract "$state/$package"_*.deb "$state/package"
    mv "$state/package/$part" "$destination"
    rm -rf "$state"
}

# Exports VIEWFINDER_CHROMIUM_DIR, the folder with SwiftShader, a Vulkan 1.4 loader and a 1.4 Khronos layer.
need_chromium_libraries() {
    local unpacked=$PWD/target/chromium
    if [[ -z ${VIEWFINDER_CHROMIUM_DIR:-} ]]; then
        VIEWFINDER_CHROMIUM_DIR=/usr/lib/chromium
        if is_provided chromium-common; then
            :
        elif has_chromium_libraries "$unpacked"; then
            VIEWFINDER_CHROMIUM_DIR=$unpacked
        elif grep -qsx 'ID=debian' /etc/os-release; then
            need_packages chromium-common
        elif has_command apt-get; then
            # Ubuntu ships Chromium as a snap. Debian 12's build of these libraries needs no more than glibc 2.34.
            unpack_debian_package chromium-common bookworm-security usr/lib/chromium "$unpacked"
            VIEWFINDER_CHROMIUM_DIR=$unpacked
        fi
    fi
    has_chromium_libraries "$VIEWFINDER_CHROMIUM_DIR" ||
        die "$VIEWFINDER_CHROMIUM_DIR lacks SwiftShader, the Vulkan loader or the Khronos layer:" \
            "unpack Debian's package chromium-common and set VIEWFINDER_CHROMIUM_DIR to its usr/lib/chromium"
    export VIEWFINDER_CHROMIUM_DIR
}

# Puts Mesa 25's lavapipe, a Vulkan 1.4 driver, where the tests look for it.
need_lavapipe_25() {
    local library=$PWD/target/lavapipe-25/libvulkan_lvp.so missing
    # The system's own lavapipe brings every library that this one needs, but perhaps another release of LLVM.
    need_basics libllvm15
    [[ -e $library ]] || unpack_debian_package mesa-vulkan-drivers bookworm-backports \
        "usr/lib/$(cc -print-multiarch)/${library##*/}" "$library"
    missing=$(ldd "$library" 2>&1 | grep -F 'not found') || return 0
    die "$library needs libraries that this system lacks:"$'\n'"$missing"
}
