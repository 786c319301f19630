#!/usr/bin/env bash
# Runs the Windows zip under Wine, in a Windows installation of its own in a temporary folder.
# Every path has spaces and accents.
#
#   scripts/try-windows.sh PACKAGE.zip
set -euo pipefail
scripts/need.sh wine wine64 gcc-mingw-w64-x86-64-win32
archive=$(realpath "$1") checkout=$PWD
work=$(mktemp -d)

unset F2RP_ORTOOLS XDG_DATA_HOME DISPLAY
export LC_ALL=C.UTF-8 WINEPREFIX=$work/wine WINEARCH=win64 WINEDEBUG=-all
# Wine then offers no download of .NET or a browser, and adds nothing to the desktop's menus.
export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
trap 'wineserver --kill || true; wineserver --wait; rm -rf "$work"' EXIT

fail() {
	printf '%s\n' "$1" "It wrote:" "$(<"$work/output")" >&2
	exit 1
}

# exits CODE ARGUMENT... runs the program, and wants that exit code.
exits() {
	local wanted=$1 code=0
	shift
	wine "$program" "$@" </dev/null >"$work/output" 2>&1 || code=$?
	((code == wanted)) || fail "f2rp $*: the exit code is $code, want $wanted."
}

# says TEXT wants that text in what the last run wrote.
says() { grep --quiet --fixed-strings "$1" "$work/output" || fail "The program did not say: $1"; }

# solves ENGINE ARGUMENT... wants the optimum of the paper's Figure 2 from that engine.
solves() {
	exits 0 solve --json --time-limit 2m --engine "$@"
	says "\"engine\": \"$1\""
	says '"status": "optimal"'
	says '"makespan": 11,'
}

echo "== $(wine --version 2>/dev/null)"
mkdir "$WINEPREFIX"
wineserver --persistent
wine wineboot --init >"$work/output" 2>&1 || fail "Wine does not start."
drive=$WINEPREFIX/drive_c
if [[ ! -e $drive/windows/system32/bcryptprimitives.dll ]]; then
	x86_64-w64-mingw32-gcc -shared -o "$drive/windows/system32/bcryptprimitives.dll" scripts/processprng.c -ladvapi32
fi

python3 -m zipfile --extract "$archive" "$work/unpacked"
mv "$work"/unpacked/* "$drive/Outils de Zoé"
program='C:\Outils de Zoé\bin\f2rp.exe'
mkdir "$drive/Plans für März"
cd "$drive/Plans für März"
cp "$drive/Outils de Zoé/configs/figure-2.toml" 'día uno.toml'

echo "== both engines"
exits 0 --version
says 'windows/amd64'
says 'CP-SAT library: C:\Outils de Zoé\lib\f2rp\ortools.dll'
solves native 'día uno.toml'
solves cp --cold 'C:\Plans für März\día uno.toml'

echo "== a workbook in and out"
exits 0 generate uniform --jobs 6 -o 'tâches à faire.xlsx'
for engine in native cp; do
	# The second round replaces the files of the first.
	exits 0 solve 'tâches à faire.xlsx' --initial-resource 9999 --engine "$engine" --time-limit 2m --json \
		-o 'C:\Plans für März\résultat final.xlsx' -o 'résultat final.html'
	says '"status": "optimal"'
	exits 0 validate 'tâches à faire.xlsx' 'résultat final.xlsx' --initial-resource 9999
done
grep --quiet '<svg' 'résultat final.html' || fail "The page has no chart."

echo "== a campaign, resumed after a torn line"
printf '%s\n' 'instances = ["día uno.toml"]' 'solver = [{engine = "native"}, {engine = "cp"}]' >'campaña.toml'
exits 0 compare 'campaña.toml' --out 'mes résultats'
truncate --size -40 'mes résultats/runs.jsonl'
exits 0 compare 'campaña.toml' --out 'mes résultats'
says '2 runs. Every schedule was simulated again'
[[ $(grep --count '"status":"optimal"' 'mes résultats/runs.jsonl') == 2 ]] || fail "A run is not optimal."

echo "== without the Visual C++ runtime"
"$checkout/packaging/wheel.sh" win_amd64 "$work/wheel"
mv "$work"/wheel/*.whl 'roue à aubes.whl'
for dll in msvcp140 vcruntime140_1; do
	(
		WINEDLLOVERRIDES+=";$dll=" # turns off Wine's own copy
		exits 2 solve 'día uno.toml' --engine cp
		says "Visual C++ runtime, and $dll.dll is missing"
		exits 2 setup --from 'roue à aubes.whl'
		says 'vc_redist.x64.exe'
		solves native 'día uno.toml'
	)
done

echo "== the program alone, with setup --from"
cp "$drive/Outils de Zoé/bin/f2rp.exe" .
program='C:\Plans für März\f2rp.exe'
exits 2 solve 'día uno.toml' --engine cp
says 'f2rp setup'
exits 0 setup --from 'roue à aubes.whl'
solves cp --cold 'día uno.toml'
grep --quiet 'Apache License' "$drive"/users/*/AppData/Local/f2rp/ortools-*/LICENSE || fail "Setup kept no licence."

echo "the Windows zip works under Wine"
