#!/usr/bin/env bash
# Lays out the files of a Linux release under a folder, as they are installed under a prefix.
#
#   packaging/stage.sh VERSION FOLDER
set -euo pipefail
version=$1 stage=$2
docs=$stage/share/doc/f2rp
flags="-s -w -X example.com/f2rp/internal/system/build.version=$version"

rm -rf "$stage"
mkdir -p "$stage"/{bin,lib/f2rp} "$docs"
mkdir -p "$stage"/share/{man/man1,bash-completion/completions,zsh/vendor-completions,fish/vendor_completions.d}

CGO_ENABLED=0 go build -trimpath -ldflags "$flags" -o "$stage/bin/f2rp" ./cmd/f2rp
CGO_ENABLED=0 go run -tags man -ldflags "$flags" ./cmd/f2rp "$stage/share/man/man1"
gzip -9n "$stage"/share/man/man1/*
"$stage/bin/f2rp" completion bash >"$stage/share/bash-completion/completions/f2rp"
"$stage/bin/f2rp" completion zsh >"$stage/share/zsh/vendor-completions/_f2rp"
"$stage/bin/f2rp" completion fish >"$stage/share/fish/vendor_completions.d/f2rp.fish"

# The library as setup unpacks it, whatever F2RP_ORTOOLS says.
ready=$(F2RP_ORTOOLS='' "$stage/bin/f2rp" setup)
wheel=$(dirname "${ready#*: }")/../..
cp -R "$wheel"/ortools "$wheel"/ortools.libs "$stage/lib/f2rp"

cp -R README.md docs configs "$docs"
packaging/licenses.sh "$wheel/LICENSE" "$docs"
chmod -R u=rwX,go=rX "$stage"
