#!/usr/bin/env bash
# Tries each way to install f2rp, outside the checkout and with an empty home folder.
# Go's own two ways install the last commit. In CI the .deb is really installed and removed.
#
#   scripts/try-install.sh PACKAGE.tar.gz PACKAGE.deb
set -Eeuo pipefail
archive=$(realpath "$1") deb=$(realpath "$2") checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "$0:$LINENO: failed: $BASH_COMMAND" >&2' ERR
cd "$work"
cp "$checkout/configs/figure-2.toml" .
mkdir home

# bare runs a program with neither Go nor Python in reach.
bare() { env -i HOME="$work/home" PATH=/nonexistent "$@"; }

# solves PROGRAM LIBRARY-FOLDER
solves() {
	[[ $(bare "$1" --version) == *"CP-SAT library: $2/"* ]]
	[[ $(bare "$1" solve figure-2.toml --engine cp --cold --json --quiet) == *'"makespan": 11,'* ]]
}

# complete PREFIX
complete() {
	solves "$1/bin/f2rp" "$1/lib/f2rp"
	test -s "$1/share/bash-completion/completions/f2rp"
}

# documented PREFIX
documented() {
	test -s "$1/share/man/man1/f2rp-solve.1.gz"
	test -s "$1/share/doc/f2rp/licenses/Apache-2.0.txt"
}

echo "== tar.gz"
mkdir unpacked
tar -xzf "$archive" -C unpacked --strip-components 1
complete "$work/unpacked"
documented "$work/unpacked"

echo "== deb"
dpkg-deb --extract "$deb" extracted
complete "$work/extracted/usr"
documented "$work/extracted/usr"
if [[ -n ${CI:-} && $EUID == 0 ]]; then
	trap 'dpkg --purge f2rp; rm -rf "$work"' EXIT
	dpkg --install "$deb"
	complete /usr
	test -s /usr/share/doc/f2rp/copyright
fi

echo "== go install"
git clone --quiet "file://$checkout" clone
(cd clone && GOBIN=$work/gobin go install ./cmd/f2rp)
status=0
bare gobin/f2rp solve figure-2.toml --engine cp 2>refusal || status=$?
[[ $status == 2 && $(<refusal) == *'f2rp setup'* ]]

echo "== setup with no pip, by the recipe in its message"
status=0
bare gobin/f2rp setup 2>refusal || status=$?
[[ $status == 2 && $(<refusal) =~ \`pip\ (download[^\`]*)\` ]]
read -ra recipe <<<"${BASH_REMATCH[1]}"
PIP_REQUIRE_VIRTUALENV=0 python3 -m pip "${recipe[@]}" --quiet --disable-pip-version-check --dest wheel
bare gobin/f2rp setup --from wheel/*.whl
solves gobin/f2rp "$work/home/.local/share/f2rp"

echo "== setup with a pip that wants a virtual environment"
F2RP_ORTOOLS='' XDG_DATA_HOME=$work/data PIP_REQUIRE_VIRTUALENV=true gobin/f2rp setup --quiet
test -s data/f2rp/ortools-*/LICENSE

echo "== a separate module"
mkdir program
cat >program/main.go <<'GO'
package main

import (
	"context"
	"fmt"
	"log"

	"example.com/f2rp"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

func main() {
	config, err := shopio.ReadConfig("figure-2.toml", shopio.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := f2rp.Solve(context.Background(), config.Instance, f2rp.Options{Engine: shop.EngineCP, Cold: true})
	fmt.Println(result.Status, result.Makespan, err)
}
GO
(
	cd program
	go mod init example.org/planner
	go mod edit -replace example.com/f2rp=../clone
	go mod tidy
	go build -o planner .
) 2>go.log || { cat go.log; exit 1; }
[[ $(bare program/planner) == 'optimal 11 <nil>' ]]

echo "every way to install works"
