#!/usr/bin/env bash
# Has pip download the wheel of ortools that `f2rp setup` would take on a platform, such as win_amd64.
#
#   packaging/wheel.sh PLATFORM FOLDER
set -euo pipefail
platform=$1 folder=$2
checkout=$(dirname "$0")/..
version=$(sed -n 's/^const ORTools = "\(.*\)"/\1/p' "$checkout/internal/system/build/build.go")
python=$(sed -n 's/^const python = "\(.*\)"/\1/p' "$checkout/cpmodel/internal/library/download.go")

# A download installs nothing, so it needs no virtual environment.
PIP_REQUIRE_VIRTUALENV=0 python3 -m pip download --quiet --disable-pip-version-check --no-deps --only-binary=:all: \
	--implementation cp --python-version "$python" --abi "cp${python/./}" \
	--platform "$platform" --dest "$folder" "ortools==$version"
