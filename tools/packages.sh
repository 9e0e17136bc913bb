# shellcheck shell=bash
# The packages of Debian 12 and 13 that each tool needs, and the steps that the tools share. Source this.

program_packages=(
  g++ cmake ninja-build ccache pkgconf python3-glad
  libeigen3-dev libfmt-dev libuchardet-dev libxxhash-dev libtbb-dev libmeshoptimizer-dev
  libocct-foundation-dev libocct-modeling-data-dev libocct-modeling-algorithms-dev
  libocct-data-exchange-dev libsqlite3-dev nlohmann-json3-dev libcli11-dev
  libtinyobjloader-dev libzip-dev zlib1g-dev libpugixml-dev libmuparser-dev
  libmimalloc-dev libpng-dev libturbojpeg0-dev
  libimgui-dev libglfw3-dev libstb-dev libfontconfig-dev libfreetype-dev libx11-dev libxft-dev
  libegl-dev libegl-mesa0 libglx-mesa0 libgl1-mesa-dri fonts-inter fonts-dejavu-core
  fonts-materialdesignicons-webfont libcmark-gfm-dev libcmark-gfm-extensions-dev esbuild libjs-three
  libpq-dev
)
packaging_packages=(pybind11-dev python3-dev python3-numpy dpkg-dev file)
test_packages=("${packaging_packages[@]}" libgtest-dev libgmock-dev librapidcheck-dev xvfb xdotool
  sqlite3 sbcl fonts-noto-cjk groff-base desktop-file-utils shared-mime-info git chromium
  chromium-driver python3-selenium python3-pil python3-pip postgresql openssl)
sanitizer_packages=(clang-19 lld-19 libclang-rt-19-dev llvm-19)
bench_packages=(libbenchmark-dev libfcl-dev libslvs1-dev libocct-visualization-dev time xvfb
  xdotool chromium chromium-driver python3-selenium postgresql openssl)
lint_packages=(clang-format-19 clang-tidy-19 libclang-19-dev llvm-19-dev mypy shellcheck git)

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
preset=default # Of CMakePresets.json, for `configure` and `build`.
build_folder=$root/build

# An active environment from packaging/environment.yml takes the place of Debian's libraries.
if [[ -f ${CONDA_PREFIX:-/nowhere}/include/opencascade/Standard.hxx ]]; then
  preset=conda
  build_folder=$root/build/conda
  program_packages=()
fi

# Ends the script on a system whose packages are not the ones named here.
require_debian() {
  local system
  # shellcheck source=/dev/null
  system=$(source "${MAQUETTE_OS_RELEASE:-/etc/os-release}" && echo "$ID ${VERSION_ID:-}") || true
  [[ $system == "debian 12" || $system == "debian 13" ]] && return
  if [[ $preset == conda ]]; then
    echo "This is not Debian 12 or 13. Install what your system has for these: $*" >&2
    exit 2
  fi
  cat >&2 <<END
This system (${system:-unknown}) is not Debian 12 or 13, whose packages this script would install.
Take the libraries from conda-forge instead. That needs micromamba, mamba or conda, and no root:

  micromamba create -f $root/packaging/environment.yml
  micromamba run -n maquette $0

The portable archive needs no build at all. See docs/installing.md.
END
  exit 2
}

install_missing() {
  local missing=() as_root=() package
  for package in "$@"; do
    if [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0

  require_debian "${missing[@]}"
  echo "Installing: ${missing[*]}" >&2
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "That needs root, and there is no sudo. As root: apt-get install ${missing[*]}" >&2
      exit 2
    fi
    as_root=(sudo)
  fi
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -q --no-install-recommends "${missing[@]}" >&2
}

# configure [-DOPTION=ON ...]: quiet unless it fails.
configure() {
  local log
  if [[ $preset == conda && ! -d $root/assets/web/node_modules/mdi ]]; then
    (cd "$root/assets/web" && npm ci --silent --ignore-scripts --omit=dev)
  fi
  if ! log=$(cd "$root" && cmake --preset "$preset" "$@" 2>&1); then
    echo "$log" >&2
    exit 2
  fi
}

# build TARGET...: with a job for each core, but no more than the memory holds.
build() {
  local jobs memory_jobs
  jobs=$(nproc)
  memory_jobs=$(awk '/MemTotal/ { print int($2 / 1200000) + 1 }' /proc/meminfo)
  (cd "$root" && NINJA_STATUS='[%p, %f of %t, %e s] ' cmake --build --preset "$preset" \
    --parallel $((jobs < memory_jobs ? jobs : memory_jobs)) --target "$@" >&2)
}
