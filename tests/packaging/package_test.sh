#!/usr/bin/env bash
# package_test.sh BUILD_FOLDER: makes the Debian package, and tries what it would install.
set -euo pipefail
trap 'echo "Line $LINENO failed: $BASH_COMMAND" >&2' ERR
build=$1
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

cpack --config "$build/CPackConfig.cmake" -D CPACK_DEBIAN_COMPRESSION_TYPE=gzip >cpack.log
dpkg-deb --extract maquette_*.deb root
share=$folder/root/usr/share
PATH=$folder/root/usr/bin:$PATH

# Each library that the program or its kernel names belongs to a package that is depended on.
depends=$(dpkg-deb --field maquette_*.deb Depends)
for library in $(objdump -p root/usr/bin/maquette root/usr/lib/maquette/maquette-kernel | awk '/NEEDED/ { print $2 }' | sort -u); do
  owner=$(dpkg-query --search "*/$(gcc -print-multiarch)/$library" | head -n 1 | cut -d: -f1)
  [[ ", $depends," == *", $owner"[\ ,]* ]] || { echo "$library needs $owner" >&2 && false; }
done

# The main job, from another folder.
mkdir elsewhere
cd elsewhere
maquette demo pump -o pump.maq
maquette move pump.maq /pump/guard --by 0,1.5,0
maquette check pump.maq --html review.html >findings || (($? == 1))
grep -q '^18 clashes' findings
grep -q '<img' review.html

PYTHONPATH=$folder/root/usr/lib/python3/dist-packages /usr/bin/python3 -B -c '
import maquette
assert maquette.demo("wiper", "wiper.maq").problems() == []'
grep -q 'Omar Cornut' "$share/doc/maquette/notices/libimgui-dev"

desktop-file-validate "$share/applications/maquette.desktop"
[[ -s $share/icons/hicolor/scalable/apps/maquette.svg && -s $share/doc/maquette/docs/commands.md ]]
XDG_DATA_HOME=$share update-mime-database "$share/mime"
grep -q 'application/x-maquette-project:\*.maq' "$share/mime/globs2"
[[ $(head -c 72 pump.maq | tail -c 4) == MAQT ]]

zcat "$share/man/man1/maquette.1.gz" | groff -man -Tutf8 -ww -P-cbou >page 2>warnings
[[ ! -s warnings ]]
grep -q 'backup PROJECT -o COPY.maq' page

# shellcheck source=/dev/null
source "$share/bash-completion/completions/maquette"
completions_of() {
  COMP_WORDS=(maquette "$@")
  COMP_CWORD=$#
  _maquette
  echo "${COMPREPLY[*]}"
}
[[ $(completions_of ch) == "check changes" ]]
[[ $(completions_of pum) == pump.maq ]]
[[ $(completions_of check pump.maq --cle) == --clearance ]]
[[ $(completions_of check pump.maq --only fit) == fit-up ]]
[[ $(completions_of demo gear) == "gearbox-layout gearbox" ]]
