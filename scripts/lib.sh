# shellcheck shell=bash
# Shared by the scripts here: installing packages, and a throwaway PostgreSQL with the extension.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=$(nproc)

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

# Sets PG_CONFIG, unless the caller has, to Debian 12's PostgreSQL.
need_postgres() {
  need_packages g++ make pkg-config libicu-dev libhwy-dev libssl-dev
  if [ -z "${PG_CONFIG:-}" ]; then
    [ -x /usr/lib/postgresql/15/bin/postgres ] || install_server_without_cluster
    need_packages postgresql-server-dev-15
    PG_CONFIG=/usr/lib/postgresql/15/bin/pg_config
  fi
  export PG_CONFIG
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

# Copies PostgreSQL to a scratch directory, which goes when the script ends, and puts it first on
# PATH. PostgreSQL finds its files relative to its programs, so the system's copy stays as it is.
stage_postgres() {
  scratch=$(mktemp -d /tmp/aho_corasick.XXXXXX)
  trap remove_scratch EXIT
  trap 'exit 130' INT TERM
  stage=$scratch/postgres
  local option directory
  for option in --bindir --pkglibdir --sharedir; do
    directory=$("$PG_CONFIG" "$option")
    mkdir -p "$stage$directory"
    tar -C "$directory" --dereference --exclude=bitcode --exclude=man --exclude='aho_corasick*' -cf - . |
      tar -C "$stage$directory" -xf -
  done
  PATH=$stage$("$PG_CONFIG" --bindir):$PATH
  # Nothing here may reach a server that the caller's environment names.
  local variable
  for variable in "${!PG@}"; do
    [ "$variable" = PG_CONFIG ] || unset "$variable"
  done
  give_to_server_user "$scratch"
}

# Builds the extension and installs it in the copy.
stage_extension() {
  make -C "$root" -s -j"$jobs"
  make -C "$root" -s install DESTDIR="$stage"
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
  need_packages g++ make cmake pkg-config libicu-dev libhwy-dev libssl-dev libgtest-dev nlohmann-json3-dev
  local directory=$root/build/$1
  shift
  cmake -S "$root" -B "$directory" --log-level=WARNING -DCMAKE_RULE_MESSAGES=OFF -DCMAKE_CXX_FLAGS="${EXTRA_CXXFLAGS:-}" "$@" >/dev/null
  cmake --build "$directory" -j"$jobs" -- -s
}

# The tests and the fuzz targets, under AddressSanitizer and UndefinedBehaviorSanitizer.
build_sanitized() {
  need_packages clang libclang-rt-dev
  build_core sanitize -DCMAKE_CXX_COMPILER=clang++ -DAC_SANITIZE=ON -DAC_FUZZ=ON
}
