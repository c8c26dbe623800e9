# shellcheck shell=bash
# Shared by the other scripts: the Debian packages that each job needs, and the build.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=$root/build

# shellcheck disable=SC2034  # The scripts that source this file use them.
{
  build_packages=(g++ cmake ninja-build pkg-config verilator libsystemc-dev libfmt-dev libcli11-dev
    libtomlplusplus-dev nlohmann-json3-dev libpng-dev zlib1g-dev libglm-dev libteem-dev
    libnifti2-dev libgdcm-dev libbz2-dev libhwy-dev libtbb-dev libxxhash-dev libtiff-dev
    libexpat1-dev liblz4-dev liblzma-dev libdraco-dev libmeshoptimizer-dev python3-matplotlib
    mricron-data)
  synth_packages=(yosys opensta qflow-tech-osu018)
  # SoQt brings the Qt that it was built with.
  viewer_packages=(libcoin-dev libsoqt520-dev libgl-dev libglu1-mesa-dev libx11-dev libsm-dev
    libgl1-mesa-dri fonts-dejavu-core)
  viewer_test_packages=(xvfb xauth xdotool)
  test_packages=(catch2 gtkwave xvfb xauth python3-pytest python3-numpy python3-pil
    assimp-testmodels iverilog libosmesa6-dev python3-pandas chromium chromium-sandbox slurmctld
    slurmd slurm-client munge dpkg-dev file libgdcm-tools time python3-tifffile gltfpack make
    python3-nbclient python3-ipykernel python3-pip python3-setuptools python3-wheel python3-venv)
  bench_packages=(python3 libopenvdb-dev libboost-iostreams-dev libosmesa6-dev)
  sanitize_packages=(clang-19 libclang-rt-19-dev)
  lint_packages=(clang-format clang-tidy-19 shellcheck flake8 mypy)
}

# Debian 13 has no cell library, and `synth` then gives gate counts.
optional_packages=(qflow-tech-osu018)

# Prints the packages that are not installed, except for optional ones that apt does not offer.
missing_packages() {
  local package
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]] || continue
    if [[ " ${optional_packages[*]} " != *" $package "* ||
      $(LC_ALL=C apt-cache policy "$package") == *"Candidate: "[0-9]* ]]; then
      echo "$package"
    fi
  done
}

install_missing() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so make sure yourself that you have the equivalents of: $*" >&2
    return
  fi
  local missing as_root=()
  mapfile -t missing < <(missing_packages "$@")
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo here. As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  # One unreachable third-party source must not stop an install that does not need it.
  "${as_root[@]}" apt-get update -qq >&2 || true
  mapfile -t missing < <(missing_packages "$@")  # apt may only now know what it offers.
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
    --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}" >&2
}

# Configures once, and again when a -DNAME=VALUE differs from what the build has, or the top CMake
# file has changed. Ninja would notice that too, but an old build's rules can fail before it does.
configure() {
  local setting stale=false
  [[ $build/build.ninja -nt $root/CMakeLists.txt ]] || stale=true
  for setting in "$@"; do
    setting=${setting#-D}
    grep -qsx "${setting%%=*}:[A-Z]*=${setting#*=}" "$build/CMakeCache.txt" || stale=true
  done
  if $stale; then
    cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING "$@" >&2
  fi
}

# Standard output is left to the program.
compile() {
  cmake --build "$build" --parallel "$(nproc)" --target "$@" -- --quiet |
    sed -u "/^ninja: no work to do/d" >&2
}
