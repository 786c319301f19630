#!/usr/bin/env bash
# Installs the Python package from this machine's wheel, and from the last commit by a git URL. Each goes into a
# fresh environment outside the checkout, and must solve with both engines, with no Go and an empty home folder.
#
#   scripts/try-python.sh FOLDER-OF-WHEELS VERSION
set -euo pipefail
root=$PWD
wheels=("$(realpath "$1")/f2rp-$2"-py3-none-*.whl)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

for wheel in "${wheels[@]}"; do
	python3 -m zipfile --list "$wheel" >listing
	grep --quiet 'f2rp/bin/f2rp' listing
	grep --quiet 'licenses/go/go.txt' listing
	[[ $wheel != *manylinux*$(uname -m).whl ]] || own=$wheel
done

# An older pip takes no URL without a host.
for source in "${own}[cp]" "f2rp[cp] @ git+file://localhost$root#subdirectory=python"; do
	python3 -m venv --clear environment
	environment/bin/pip install --quiet --no-compile "$source"
	alone=(env --ignore-environment "HOME=$work/nobody" "PATH=$work/environment/bin")
	for engine in native cp; do
		"${alone[@]}" python -c "import f2rp; assert f2rp.solve('$root/configs/figure-2.toml', engine='$engine').makespan == 11"
		"${alone[@]}" f2rp solve "$root/configs/figure-2.toml" --engine "$engine" --quiet >answer
		grep --quiet optimal answer
	done
	echo "ok: $source"
done
