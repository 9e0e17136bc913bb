# shellcheck shell=bash
# The Debian 12 packages that each tool needs, and the steps that the tools share. Source this.

program_packages=(
  g++ cmake ninja-build ccache pkgconf python3-glad
  libeigen3-dev libfmt-dev libuchardet-dev libxxhash-dev libtbb-dev libmeshoptimizer-dev
  libocct-foundation-dev libocct-modeling-data-dev libocct-modeling-algorithms-dev
  libocct-data-exchange-dev libsqlite3-dev nlohmann-json3-dev libcli11-dev
  libtinyobjloader-dev libtinygltf-dev libzip-dev zlib1g-dev libpugixml-dev libmuparser-dev
  libdxflib-dev libmimalloc-dev libpng-dev
  libimgui-dev libglfw3-dev libstb-dev libfontconfig-dev libfreetype-dev libx11-dev libxft-dev
  libegl-dev libegl-mesa0 libglx-mesa0 libgl1-mesa-dri fonts-inter fonts-noto-cjk fonts-dejavu-core
  fonts-materialdesignicons-webfont libmd4c-dev esbuild libjs-three libpq-dev
)
test_packages=(libgtest-dev libgmock-dev librapidcheck-dev xvfb xdotool sqlite3 python3 sbcl
  dpkg-dev file groff-base desktop-file-utils shared-mime-info git chromium chromium-driver
  python3-selenium python3-pil postgresql openssl)
sanitizer_packages=(clang-19 lld-19 libclang-rt-19-dev llvm-19)
bench_packages=(libbenchmark-dev libfcl-dev libslvs1-dev time xvfb xdotool chromium
  chromium-driver python3-selenium postgresql openssl)
lint_packages=(clang-format-19 clang-tidy-19 libclang-19-dev llvm-19-dev mypy shellcheck git)

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
preset=default # Of CMakePresets.json, for `configure` and `build`.

install_missing() {
  local missing=() as_root=() package
  for package in "$@"; do
    if [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
      missing+=("$package")
    fi
  done
  ((${#missing[@]} > 0)) || return 0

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
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# configure [-DOPTION=ON ...]: quiet unless it fails.
configure() {
  local log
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
  (cd "$root" && cmake --build --preset "$preset" \
    --parallel $((jobs < memory_jobs ? jobs : memory_jobs)) --target "$@" >&2)
}
