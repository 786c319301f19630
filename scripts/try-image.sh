#!/usr/bin/env bash
# Builds the Dockerfile with buildah, and solves with CP-SAT in the image. Needs root, and no daemon.
# All images live in a temporary folder.
#
#   scripts/try-image.sh pull       pulls the two base images
#   scripts/try-image.sh stand-in   makes images under their names, where they cannot be pulled
set -euo pipefail
bases=${1:-}
if [[ $bases != pull && $bases != stand-in ]]; then
	echo "the base images are \"$bases\"; expected pull or stand-in" >&2
	exit 2
fi
if ((EUID != 0)); then
	echo "buildah and debootstrap need root here; run this with sudo" >&2
	exit 2
fi
scripts/need.sh buildah debootstrap
work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
trap 'echo "$0:$LINENO: failed: $BASH_COMMAND" >&2' ERR

# These two work inside a container as well, since they need no container runtime and no overlay mounts.
export BUILDAH_ISOLATION=chroot STORAGE_DRIVER=vfs
buildah() { command buildah --root "$work/storage" --runroot "$work/run" "$@"; }

# quietly runs a command, and shows its output only if it fails.
quietly() {
	"$@" >"$work/log" 2>&1 || {
		tail -n 40 "$work/log" >&2
		return 1
	}
}

# make_stand_ins makes a minimal Debian for the last stage, and the same with make for the first.
# Go, its modules and the wheel of ortools are this machine's, and are mounted during the build.
make_stand_ins() {
	local builder runner suite mirror container
	builder=$(awk '$1 == "FROM" { print $2 }' Dockerfile | head -n 1)
	runner=$(awk '$1 == "FROM" { print $2 }' Dockerfile | tail -n 1)
	suite=${runner#debian:}
	suite=${suite%-slim}
	# shellcheck disable=SC2016 # apt fills in the field
	mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
	if [[ -z $mirror ]]; then
		echo "apt knows no mirror of Debian; run apt-get update on a Debian machine, or use BASES=pull" >&2
		exit 1
	fi

	quietly debootstrap --variant=minbase "$suite" "$work/debian" "$mirror"
	apt-config dump Acquire::{Check-Date,Check-Valid-Until,http::Proxy} >"$work/debian/etc/apt/apt.conf.d/99host"
	rm -f "$work"/debian/var/cache/apt/archives/*.deb
	container=$(buildah from scratch)
	quietly buildah add "$container" "$work/debian" /
	buildah config --env PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "$container"
	quietly buildah commit "$container" "$runner"

	quietly buildah run "$container" sh -c 'apt-get update && apt-get install --yes --no-install-recommends make'
	buildah config --env PATH=/usr/local/go/bin:/usr/sbin:/usr/bin:/sbin:/bin \
		--env GOPROXY=file:///host/modules --env GOCACHE=/host/cache \
		--env PIP_NO_INDEX=1 --env PIP_FIND_LINKS=/host/wheels "$container"
	quietly buildah commit --rm "$container" "$builder"

	go mod download
	packaging/wheel.sh "manylinux_2_28_$(uname -m)" "$work/wheels"
	options=(
		--pull-never
		--volume "$(go env GOROOT):/usr/local/go:ro"
		--volume "$(go env GOMODCACHE)/cache/download:/host/modules:ro"
		--volume "$(go env GOCACHE):/host/cache"
		--volume "$work/wheels:/host/wheels:ro"
	)
}

echo "== base images: $bases"
options=(--pull)
if [[ $bases == stand-in ]]; then
	make_stand_ins
fi

echo "== build"
quietly buildah bud "${options[@]}" --tag f2rp .

echo "== solve"
mkdir --mode 777 "$work/data"
chmod 755 "$work"
install --mode 644 configs/figure-2.toml "$work/data/plan.toml"
container=$(buildah from --pull-never f2rp)
# `buildah run` takes the user and the working folder from the image, but not the entry point.
entrypoint=$(buildah inspect --format '{{index .OCIv1.Config.Entrypoint 0}}' "$container")
in_image() { buildah run --volume "$work/data:/data" "$container" -- "$@"; }

[[ $(in_image "$entrypoint" --version) == *'CP-SAT library: /usr/local/lib/f2rp/'* ]]
in_image "$entrypoint" solve plan.toml --engine cp --cold --quiet -o plan.json
grep --quiet '"engine": "cp"' "$work/data/plan.json"
grep --quiet '"status": "optimal"' "$work/data/plan.json"
grep --quiet '"makespan": 11,' "$work/data/plan.json"
[[ $(stat --format %u "$work/data/plan.json") != 0 ]]
in_image test -s /usr/local/share/doc/f2rp/copyright

echo "the image solves with CP-SAT (base images: $bases)"
