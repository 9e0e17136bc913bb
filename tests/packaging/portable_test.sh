#!/usr/bin/env bash
# portable_test.sh BUILD_FOLDER: makes the portable archive and the wheel, and tries both.
# tools/try_bare tries them on systems that lack the libraries.
set -euo pipefail
trap 'echo "Line $LINENO failed: $BASH_COMMAND" >&2' ERR
tools=$(cd "$(dirname "$0")/../../tools" && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

python3 "$tools/portable.py" "$1" . >/dev/null
own="$folder/my 100% tools"
mkdir "$own"
tar -xzf maquette-*.tar.gz -C "$own" --strip-components=1

ldd "$own/bin/maquette" "$own/lib/maquette/maquette-kernel" >libraries
grep -q "libpq.* => $own/" libraries
grep -q "libTKernel.* => $own/" libraries
[[ $(grep -c "libEGL.* => $own/\|libc\.so.* => $own/" libraries) == 0 ]]
grep -q 'Open CASCADE' "$own"/share/doc/maquette/notices/libocct-foundation-*

"$own/bin/maquette" demo pump -o pump.maq
"$own/bin/maquette" problems pump.maq --html review.html >listed || (($? == 1))
grep -q 'is there twice' listed

export XDG_DATA_HOME=$folder/data
"$own/register"
desktop-file-validate data/applications/maquette.desktop
grep -qxF "Exec=\"$folder/my 100%% tools/bin/maquette\" %f" data/applications/maquette.desktop
grep -q 'application/x-maquette-project:\*.maq' data/mime/globs2
"$own/register" --undo
[[ ! -e data/applications/maquette.desktop && $(grep -c maquette data/mime/globs2) == 0 ]]

/usr/bin/python3 -m pip install --quiet --no-index --no-deps --target site maquette-*.whl 2>/dev/null
for place in site "$own/lib/python3/dist-packages"; do
  PYTHONPATH=$place /usr/bin/python3 -B -c '
import maquette
wiper = maquette.demo("wiper", "wiper.maq", force=True)
wiper.set(sensor_height=7)
assert wiper.picture().png.startswith(b"\x89PNG")'
done
