#!/usr/bin/env bash
# Builds a wheel of the Python package for each platform, with the licences of what it carries.
#
#   packaging/wheels.sh VERSION ORTOOLS-LICENCE-FILE FOLDER
set -euo pipefail
export F2RP_VERSION=$1
ortools_licence=$2 folder=$(realpath "$3")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for platform in linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64; do
	export GOOS=${platform%/*} GOARCH=${platform#*/} F2RP_LICENSES=$work/$platform
	packaging/licenses.sh "$ortools_licence" "$F2RP_LICENSES"
	(cd python && ../bin/venv/bin/hatchling build --target wheel --directory "$folder")
done
