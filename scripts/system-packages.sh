#!/bin/sh
# Installs what pip cannot, where apt allows; elsewhere prints one line that says how. It never fails the build.

has_library() {
    { ldconfig -p || /sbin/ldconfig -p; } 2>/dev/null | grep -q "$1" || ls /opt/homebrew/lib/"$1"* >/dev/null 2>&1 ||
        ls /usr/local/lib/"$1"* >/dev/null 2>&1
}

packages=""
for need in "$@"; do
    case "$need" in
        pango)
            has_library libpangoft2-1.0 || packages="$packages libpango-1.0-0 libpangoft2-1.0-0"
            has_library libharfbuzz-subset || packages="$packages libharfbuzz-subset0" ;;
        browser) command -v chromium >/dev/null || packages="$packages chromium" ;;
        tools)
            command -v pdfsig >/dev/null || packages="$packages poppler-utils"
            command -v pk12util >/dev/null || packages="$packages libnss3-tools"
            command -v softhsm2-util >/dev/null || packages="$packages softhsm2"
            command -v soffice >/dev/null || packages="$packages libreoffice-calc libreoffice-math libreoffice-writer" ;;
        venv) packages="$packages python3-venv" ;;
    esac
done
[ -n "$packages" ] || exit 0

if ! command -v apt-get >/dev/null; then
    echo "Install these with your package manager (macOS: brew install pango; Fedora: dnf install pango):$packages" >&2
    exit 0
fi
as_root=""
[ "$(id -u)" = 0 ] || as_root="sudo -n"
echo "Installing$packages"
$as_root apt-get update -qq >/dev/null 2>&1
# shellcheck disable=SC2086
$as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends $packages >/dev/null 2>&1 ||
    echo "Could not install them; run: sudo apt-get install$packages" >&2
