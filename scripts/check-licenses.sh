#!/usr/bin/env bash
# Checks that each package has a licence for every library and Go module that it carries.
#
#   scripts/check-licenses.sh PACKAGE.tar.gz PACKAGE.deb PACKAGE.zip
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() {
	echo "$package: $1" >&2
	exit 1
}

# check PROGRAM LIBRARY-FOLDER COPYRIGHT-FILE
check() {
	local program=$1 libraries=$2 copyright=$3
	local licenses names modules texts
	licenses=$(dirname "$copyright")/licenses

	# The second column of the table in README.txt says which files each row is about.
	names=$(awk -F '  +' '$3 ~ /\.txt$/ && $2 !~ /^\(/ { gsub(/, /, "\n", $2); print $2 }' "$licenses/README.txt")
	[[ -n $names ]] || fail "licenses/README.txt has no table"
	if find "$libraries" -type f -printf '%f\n' | grep --invert-match --fixed-strings "$names"; then
		fail "the libraries above have no row in packaging/licenses/README.txt"
	fi

	modules=$(go version -m "$program" | awk '$1 == "dep" { gsub("/", "_", $2); print "go/" $2 ".txt" }')
	texts=$(grep --only-matching '[^ ]*\.txt' "$licenses/README.txt")
	for text in $texts $modules go/go.txt; do
		[[ -s $licenses/$text ]] || fail "licenses/$text is missing"
		grep --quiet --fixed-strings "== $text ==" "$copyright" || fail "the copyright file lacks $text"
	done

	for words in 'based in part on the work of the FreeType Team' 'The FreeType Project LICENSE' 'Yibo Cai'; do
		grep --quiet --fixed-strings "$words" "$copyright" || fail "the copyright file lacks \"$words\""
	done
}

package=$1
mkdir "$work/tar"
tar -xzf "$package" -C "$work/tar" --strip-components 1
check "$work"/tar/{bin/f2rp,lib/f2rp,share/doc/f2rp/copyright}

package=$2
dpkg-deb --extract "$package" "$work/deb"
check "$work"/deb/usr/{bin/f2rp,lib/f2rp,share/doc/f2rp/copyright}

package=$3
python3 -m zipfile --extract "$package" "$work/zip"
check "$work"/zip/*/{bin/f2rp.exe,lib/f2rp,copyright.txt}

echo "every package has its licences"
