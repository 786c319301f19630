#!/usr/bin/env bash
# Fails if the exported API of a public package has changed in a way that could
# break a program written for a release. Additions pass.
set -euo pipefail
cd "$(dirname "$0")/.."

releases=(7c3718ab504496bf09822faf7215d07c760d9a6f d49a5e35ab51f050301b432bf84e621555a08544)
apidiff=golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
GOBIN=$work go install "$apidiff"
module=$(go list -m)
"$work/apidiff" -m -w "$work/current.api" "$module"

status=0
for release in "${releases[@]}"; do
	if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
		echo "commit $release is not in this clone; run 'git fetch --unshallow' first" >&2
		exit 2
	fi
	mkdir "$work/$release"
	git archive "$release" | tar -x -C "$work/$release"
	(cd "$work/$release" && "$work/apidiff" -m -w "$work/release.api" "$module")

	# apidiff passes over internal packages, and exits with 0 whatever it finds.
	if ! changes=$("$work/apidiff" -m -incompatible "$work/release.api" "$work/current.api" 2>"$work/log"); then
		cat "$work/log" >&2
		exit 2
	fi
	if [ -n "$changes" ]; then
		printf 'Incompatible with the API of commit %s:\n%s\n' "${release:0:7}" "$changes" >&2
		status=1
	else
		echo "The API is compatible with commit ${release:0:7}."
	fi
done
exit $status
