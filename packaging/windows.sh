#!/usr/bin/env bash
# Builds the zip for Windows on amd64. It unpacks to one folder, which is named after the zip.
#
#   packaging/windows.sh VERSION PACKAGE.zip
set -euo pipefail
version=$1 archive=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
stage=$work/$(basename "$archive" .zip)
flags="-s -w -X example.com/f2rp/internal/system/build.version=$version"
export CGO_ENABLED=0 GOOS=windows GOARCH=amd64

go build -trimpath -ldflags "$flags" -o "$stage/bin/f2rp.exe" ./cmd/f2rp

packaging/wheel.sh win_amd64 "$work"
python3 -m zipfile --extract "$work"/ortools-*.whl "$work/wheel"
mkdir -p "$stage/lib/f2rp"
cp "$work"/wheel/ortools/.libs/*.dll "$stage/lib/f2rp"

cp -R README.md docs configs "$stage"
cp packaging/windows.txt "$stage/START-HERE.txt"
packaging/licenses.sh "$work"/wheel/ortools-*.dist-info/LICENSE "$stage"
mv "$stage/copyright" "$stage/copyright.txt"
chmod -R u=rwX,go=rX "$stage"

mkdir -p "$(dirname "$archive")"
python3 -m zipfile --create "$work/package.zip" "$stage"
mv "$work/package.zip" "$archive"
