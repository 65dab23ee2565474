# shellcheck shell=bash
# Shared by the scripts here: installing packages, and a throwaway PostgreSQL with the extension.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=$(nproc)
debian_postgres=/usr/lib/postgresql/15

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# Installs those of the named Debian packages that are missing.
need_packages() {
  local package missing=()
  for package in "$@"; do
    [ "$(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing ${missing[*]}"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends --no-upgrade "${missing[@]}" >/dev/null
}

# Left to itself, Debian's package would create a cluster, start it and have it start at boot.
install_server_without_cluster() {
  local setting=/etc/postgresql-common/createcluster.d/aho_corasick.conf status=0
  need_packages postgresql-common
  as_root mkdir -p "$(dirname "$setting")"
  echo 'create_main_cluster = false' | as_root tee "$setting" >/dev/null
  need_packages postgresql-15 || status=$?
  as_root rm "$setting"
  return $status
}

need_debian_postgres() {
  [ -x "$debian_postgres/bin/postgres" ] || install_server_without_cluster
  need_packages postgresql-server-dev-15
}

need_npm() {
  command -v npm >/dev/null || need_packages nodejs npm
}

# install_conda_postgres VERSION DIRECTORY: conda-forge has the versions that Debian 12 lacks.
install_conda_postgres() {
  command -v micromamba >/dev/null ||
    { echo "fetching PostgreSQL $1 takes micromamba; or name your own with PG_CONFIG" >&2; return 2; }
  micromamba create --quiet --yes --always-copy --override-channels --channel conda-forge \
    --prefix "$2" "postgresql=$1"
}

# Installs a PostgreSQL to build against, in build/postgresql-VERSION.
fetch_postgres() {
  local version=$1 directory=$root/build/postgresql-$1
  [[ $version =~ ^[0-9]+$ ]] || { echo "AC_POSTGRES must be a major version, such as 17, not $version" >&2; return 2; }
  [ ! -f "$directory/ready" ] || return 0
  rm -rf "$directory"
  install_conda_postgres "$version" "$directory"
  # The extension is built with the system's compiler, C library and ICU, as for Debian's server.
  sed -i -E -e 's/\w+-conda-linux-gnu-//g' -e 's/^(C|CXX)FLAGS = .*/\1FLAGS = -O2 -Wall -fno-strict-aliasing -fwrapv/' \
    "$directory/lib/pgxs/src/Makefile.global"
  sed -i '/define HAVE_XLOCALE_H/d' "$directory/include/server/pg_config.h"
  rm -rf "$directory"/lib/libicu*.so "$directory/include/unicode"
  touch "$directory/ready"
}

# Sets PG_CONFIG: to the version in AC_POSTGRES, or as the caller has, or to Debian 12's PostgreSQL.
need_postgres() {
  need_packages g++ make pkg-config libicu-dev libhwy-dev libssl-dev
  if [ -n "${AC_POSTGRES:-}" ]; then
    # It brings the TAP modules that the others lack.
    need_debian_postgres
    fetch_postgres "$AC_POSTGRES"
    PG_CONFIG=$root/build/postgresql-$AC_POSTGRES/bin/pg_config
  elif [ -z "${PG_CONFIG:-}" ]; then
    need_debian_postgres
    PG_CONFIG=$debian_postgres/bin/pg_config
  fi
  export PG_CONFIG
}

# Names a build after the server that it is for, so that objects for different servers never mix.
build_directory() {
  local version
  version=$("$PG_CONFIG" --version | cut -d ' ' -f 2)
  echo "$root/build/$1-$version-$("$PG_CONFIG" | sha256sum | cut -c 1-6)"
}

# PostgreSQL refuses to run as root.
as_server_user() {
  if [ "$(id -u)" -eq 0 ]; then
    (cd "$scratch" && setpriv --reuid=nobody --regid=nogroup --clear-groups env HOME="$scratch" "$@")
  else
    (cd "$scratch" && "$@")
  fi
}

give_to_server_user() {
  [ "$(id -u)" -ne 0 ] || chown -R nobody:nogroup "$@"
}

remove_scratch() {
  local pid_file
  while IFS= read -r pid_file; do
    as_server_user pg_ctl stop --silent --mode=immediate -D "$(dirname "$pid_file")" || true
  done < <(find "$scratch" -name postmaster.pid)
  rm -rf "$scratch"
}

# PostgreSQL finds its files relative to its programs, so a copy works as the original does.
copy_postgres() {
  local option directory
  for option in --bindir --pkglibdir --sharedir; do
    directory=$("$PG_CONFIG" "$option")
    mkdir -p "$1$directory"
    tar -C "$directory" --dereference --exclude=bitcode --exclude=man --exclude='aho_corasick*' -cf - . |
      tar -C "$1$directory" -xf -
  done
}

# Puts a PostgreSQL in a scratch directory, which goes when the script ends, and first on PATH.
# The system's copy stays as it is.
stage_postgres() {
  scratch=$(mktemp -d /tmp/aho_corasick.XXXXXX)
  trap remove_scratch EXIT
  trap 'exit 130' INT TERM
  stage=$scratch/postgres
  if [ -n "${AC_POSTGRES:-}" ]; then
    # Not copied, since conda-forge's programs only look where they were installed.
    install_conda_postgres "$("$PG_CONFIG" --version | cut -d ' ' -f 2)" "$stage$root/build/postgresql-$AC_POSTGRES"
  else
    copy_postgres "$stage"
  fi
  PATH=$stage$("$PG_CONFIG" --bindir):$PATH
  # Nothing here may reach a server that the caller's environment names.
  local variable
  for variable in "${!PG@}"; do
    [ "$variable" = PG_CONFIG ] || unset "$variable"
  done
  give_to_server_user "$scratch"
}

# The sources are copied, times and all, since a VPATH build would pick up the objects that a plain
# `make` leaves beside them. Full debug information would take a quarter of the time.
build_extension() {
  local directory debian
  directory=$(build_directory extension)
  mkdir -p "$directory"
  find "$directory" -type f ! -name '*.[od]' -delete
  tar -C "$root" --format=posix --exclude='*.[od]' -cf - Makefile aho_corasick.control sql src |
    tar -C "$directory" -xf -
  # The core is the same for every server, so the fetched ones start from the objects for Debian's.
  if [ -n "${AC_POSTGRES:-}" ]; then
    debian=$(PG_CONFIG=$debian_postgres/bin/pg_config build_directory extension)
    [ ! -d "$debian" ] || (cd "$debian" && find src/core -name '*.[od]' -exec cp -pu --parents -t "$directory" {} +)
  fi
  make -C "$directory" -s -j"$jobs" EXTRA_CXXFLAGS="-g1 ${EXTRA_CXXFLAGS:-}"
}

# Builds the extension and installs it in the copy of PostgreSQL.
stage_extension() {
  build_extension
  make -C "$(build_directory extension)" -s install DESTDIR="$stage"
  chmod -R a+rX "$stage"
}

# Starts a cluster that listens on a socket in the scratch directory only, and points clients at it.
# Arguments are lines for postgresql.conf.
# shellcheck disable=SC2120
start_cluster() {
  local data=$scratch/data
  as_server_user initdb -D "$data" --username=postgres --auth=trust --encoding=UTF8 \
    --locale=C.UTF-8 --no-sync >/dev/null
  printf '%s\n' "listen_addresses = ''" "unix_socket_directories = '$scratch'" 'fsync = off' "$@" \
    >>"$data/postgresql.conf"
  as_server_user pg_ctl start --silent -D "$data" -l "$scratch/server.log" \
    ${server_program:+-p "$server_program"} ||
    { cat "$scratch/server.log" >&2; return 1; }
  export PGHOST=$scratch PGPORT=5432 PGUSER=postgres PGDATABASE=postgres
}

stop_cluster() {
  as_server_user pg_ctl stop --silent -D "$scratch/data"
  rm -rf "$scratch/data"
  unset PGHOST PGPORT PGUSER PGDATABASE
}

# build_core NAME CMAKE_OPTION...: builds in build/NAME.
build_core() {
  need_packages g++ make cmake pkg-config libicu-dev libhwy-dev libssl-dev libgtest-dev libsimde-dev nlohmann-json3-dev
  local directory=$root/build/$1
  shift
  cmake -S "$root" -B "$directory" --log-level=WARNING -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_CXX_FLAGS="${EXTRA_CXXFLAGS:-}" "$@" >/dev/null
  cmake --build "$directory" -j"$jobs" -- -s
}

# The tests and the fuzz targets, under AddressSanitizer and UndefinedBehaviorSanitizer.
build_sanitized() {
  need_packages clang libclang-rt-dev
  # One target is compared with PostgreSQL's own pglz.
  need_debian_postgres
  build_core sanitize -DCMAKE_CXX_COMPILER=clang++ -DAC_SANITIZE=ON -DAC_FUZZ=ON \
    -DCMAKE_CXX_FLAGS_RELWITHDEBINFO='-O1 -gline-tables-only -DNDEBUG'
}
