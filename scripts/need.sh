#!/usr/bin/env bash
# Fails unless Debian's packages of these names are installed, and says how to get them.
#
#   scripts/need.sh PACKAGE...
set -euo pipefail
missing=()
for package in "$@"; do
	if [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
		missing+=("$package")
	fi
done
if ((${#missing[@]} > 0)); then
	echo "packages are missing; run: sudo apt-get install --no-install-recommends ${missing[*]}" >&2
	exit 1
fi
