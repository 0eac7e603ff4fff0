#!/usr/bin/env bash
# Installs what `npm run test:all` needs beyond npm's packages: Debian's tools, and pkilint. Does nothing if they are all there.
set -euo pipefail
cd "$(dirname "$0")/.."

# Each is a command, or a file, with the Debian package that provides it.
missing=""
while read -r needed package; do
  PATH="$PATH:/usr/sbin" command -v "$needed" >/dev/null || compgen -G "$needed" >/dev/null || missing="$missing $package"
done <<'LIST'
java default-jre-headless
mvn maven
pip3 python3-pip
gcc gcc
/usr/include/stdlib.h libc6-dev
/usr/include/p11-kit-1/p11-kit/pkcs11.h libp11-kit-dev
openssl openssl
certtool gnutls-bin
curl curl
nginx nginx-light
chromium-headless-shell chromium-headless-shell
chromium chromium
firefox-esr firefox-esr
Xvfb xvfb
openbox openbox
xdotool xdotool
certutil libnss3-tools
pdftotext poppler-utils
softhsm2-util softhsm2
pkcs11-tool opensc
/usr/lib/*/engines-3/pkcs11.so libengine-pkcs11-openssl
LIST

if [ -n "$missing" ]; then
  if ! command -v apt-get >/dev/null || { [ "$(id -u)" != 0 ] && [ -z "${CI:-}" ]; }; then
    echo "The tests need more tools. On Debian: sudo apt-get install$missing" >&2
    exit 1
  fi
  echo "Installing the tests' tools:$missing"
  as_root=$([ "$(id -u)" = 0 ] || echo sudo)
  $as_root apt-get update -qq
  # shellcheck disable=SC2086
  $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq $missing >/dev/null
fi

if [ ! -d .tools/pkilint ]; then
  echo "Installing pkilint"
  rm -rf .tools/partial
  python3 -m pip install --quiet --no-warn-conflicts --target .tools/partial pkilint==0.13.3
  mv .tools/partial .tools/pkilint
fi
