# shellcheck shell=bash
# Sourced by the run scripts. `need PACKAGE...` takes Debian package names. On Debian 12, with root
# or sudo, it installs those that are missing; elsewhere it names them and exits.

has_command() {
    command -v "$1" >/dev/null
}

has_header() {
    printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$1" |
        "${CXX:-c++}" -E -x c++ - >/dev/null 2>&1
}

is_installed() {
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

has_package() {
    case $1 in
    g++) has_command "${CXX:-c++}" ;;
    ninja-build) has_command ninja ;;
    miller) has_command mlr ;;
    gdal-bin) has_command ogr2ogr ;;
    time) [[ -x /usr/bin/time ]] ;;
    libboost-dev) has_header boost/spirit/home/x3.hpp ;;
    libcli11-dev) has_header CLI/CLI.hpp ;;
    nlohmann-json3-dev) has_header nlohmann/json.hpp ;;
    libsqlite3-dev) has_header sqlite3.h ;;
    catch2) has_header catch2/catch.hpp || has_header catch2/catch_all.hpp ;;
    locales) [[ -e /usr/share/i18n/locales/de_DE ]] || locale -a | grep -i '^de_DE\.utf' >/dev/null ;;
    lib* | python3-*) is_installed "$1" ;;
    *) has_command "$1" || is_installed "$1" ;;
    esac
}

can_install() {
    grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release &&
        { ((EUID == 0)) || has_command sudo; }
}

apt_get() {
    local command=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=120 "$@")
    if ((EUID == 0)); then "${command[@]}"; else sudo "${command[@]}"; fi
}

need() {
    local package missing=()
    for package; do
        has_package "$package" || missing+=("$package")
    done
    if ((${#missing[@]} == 0)); then
        return
    fi
    if ! can_install; then
        echo "Please install these first (the names are Debian's): ${missing[*]}" >&2
        exit 1
    fi
    echo "Installing missing packages: ${missing[*]}" >&2
    # CI's checks run side by side, and `apt-get update` does not wait for another.
    {
        flock 9
        apt_get update >&2
        apt_get install -y --no-install-recommends "${missing[@]}" >/dev/null
    } 9</etc/os-release
}

# What the tool needs, and so every build of this project.
need_tool_packages() {
    need g++ cmake ninja-build libboost-dev libcli11-dev nlohmann-json3-dev "$@"
}
