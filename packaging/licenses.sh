#!/usr/bin/env bash
# Gathers the licences of all that a package carries into FOLDER/licenses, and once more into the
# one file FOLDER/copyright. GOOS and GOARCH say which build of the program is meant.
#
#   packaging/licenses.sh ORTOOLS-LICENCE-FILE FOLDER
set -euo pipefail
ortools_licence=$1 folder=$2
licenses=$folder/licenses

module_folder() { go list -m -f '{{.Dir}}' "$1"; }

mkdir -p "$licenses/go"
cp packaging/licenses/* "$licenses"
cp "$ortools_licence" "$licenses/Apache-2.0.txt"

CGO_ENABLED=0 go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/f2rp |
	sort -u |
	while read -r module source; do
		text=$licenses/go/${module//\//_}.txt
		find "$source" -maxdepth 1 -type f -regextype posix-extended \
			-iregex '.*/(licen[cs]e|copying|notice|patents)[^/]*' -print0 |
			sort -z | xargs -0 -r cat >"$text"
		if [[ ! -s $text ]]; then
			echo "$source: the module $module has no licence file; find its terms before shipping it" >&2
			exit 1
		fi
	done

# The LICENSE of this module only points at its two licences, of which f2rp takes the FreeType License.
cp "$(module_folder github.com/golang/freetype)/licenses/ftl.txt" "$licenses/FTL.txt"

# Some distributions move Go's own licence elsewhere. The Go project's modules have the same text.
go_licence=$(go env GOROOT)/LICENSE
[[ -f $go_licence ]] || go_licence=$(module_folder golang.org/x/sys)/LICENSE
cp "$go_licence" "$licenses/go/go.txt"

# A slim Debian system keeps no other documentation than this file, so it holds every text in full.
{
	cat packaging/copyright.txt "$licenses/README.txt"
	for text in "$licenses"/*.txt "$licenses"/go/*.txt; do
		name=${text#"$licenses/"}
		[[ $name != README.txt ]] || continue
		printf '\n\n======== %s ========\n\n' "$name"
		if [[ $name == FTL.txt ]]; then
			iconv -f ISO-8859-1 -t UTF-8 "$text"
		else
			cat "$text"
		fi
	done
} >"$folder/copyright"
