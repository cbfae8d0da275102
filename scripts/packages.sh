# Installs missing system packages, or says which to install. The other scripts source this.

have() { command -v "$1" >/dev/null 2>&1; }

# as_root COMMAND...: runs it with root's rights, asking for a password only on a terminal.
as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif have sudo && { [ -t 0 ] || sudo -n true 2>/dev/null; }; then
        sudo "$@"
    else
        return 1
    fi
}

# install_packages WHAT APT DNF PACMAN: each of the last three lists that system's package names.
install_packages() {
    if have apt-get; then
        installer="apt-get install -y --no-install-recommends --no-upgrade $2"
    elif have dnf; then
        installer="dnf install -y $3"
    elif have pacman; then
        installer="pacman -S --needed --noconfirm $4"
    else
        echo "Missing: $1. Install it with your package manager (on Debian: $2)." >&2
        return 1
    fi
    if [ -z "${ORTHODOX_NO_INSTALL:-}" ]; then
        echo "Installing $1: $installer" >&2
        # Stale lists may still do, so a failed update is not the end.
        if have apt-get; then as_root apt-get update -qq >&2 || true; fi
        # shellcheck disable=SC2086 # the words of a command
        as_root env DEBIAN_FRONTEND=noninteractive $installer >&2 && return
    fi
    echo "Missing: $1. Install it as root with: $installer" >&2
    return 1
}

# GMP and MPFR are built from source, which takes a C compiler, make and m4.
need_build_tools() {
    if ! have cargo; then
        echo "Missing: Rust 1.95 or later. Install it with rustup." >&2
        return 1
    fi
    have cc && have make && have m4 && have diff && return
    install_packages "the build tools" "gcc libc6-dev make m4 diffutils" "gcc make m4 diffutils" \
        "gcc make m4 diffutils"
}

have_library() { PATH="$PATH:/sbin:/usr/sbin" ldconfig -p 2>/dev/null | grep -q "$1"; }

have_mesa() {
    have_library 'libEGL\.so\.1' && have_library 'libEGL_mesa' || return 1
    for driver in /usr/lib*/dri/swrast_dri.so /usr/lib/*/dri/swrast_dri.so /usr/lib*/libgallium* \
        /usr/lib/*/libgallium*; do
        [ -e "$driver" ] && return
    done
    return 1
}

need_mesa() {
    have_mesa || install_packages "EGL and Mesa" "libegl1 libegl-mesa0 libgl1 libgl1-mesa-dri" \
        "libglvnd-egl libglvnd-glx mesa-libEGL mesa-dri-drivers" "libglvnd mesa"
}
