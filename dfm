#!/bin/sh
# Runs the command line from a checkout. It builds first if a source or a pom has changed.
set -eu

real_path() {
    path=$1
    while [ -L "$path" ]; do
        link=$(readlink "$path")
        case $link in
            /*) path=$link ;;
            *) path=$(dirname "$path")/$link ;;
        esac
    done
    printf '%s\n' "$path"
}

fail() {
    echo "dfm: $1" >&2
    exit 3
}

root=$(CDPATH='' cd -P -- "$(dirname -- "$(real_path "$0")")" && pwd)
quick=$root/dfm-cli/target/quick

# A folder's time changes when a file is deleted from it.
stale() {
    [ ! -f "$stamp" ] || [ ! -d "$jars" ] ||
        [ -n "$(find "$root/pom.xml" "$root"/dfm-*/pom.xml "$root"/dfm-*/src/main -newer "$stamp" 2>/dev/null | head -n 1)" ]
}

# Builds the module $1, which puts its jars into the folder $2 of its build folder. $3 says what is built.
build() {
    jars=$root/$1/target/quick/$2
    stamp=$root/$1/target/quick/built
    stale || return 0
    command -v mvn >/dev/null || fail "Maven is not found. Install Maven 3.8 or later; the first run builds dfm with it."
    mkdir -p "$quick" "$(dirname "$stamp")" || fail "$root cannot be written, and dfm has to be built there."
    (
        if command -v flock >/dev/null; then flock 9; fi
        stale || exit 0
        echo "Building $3..." >&2
        # Maven leaves the list of services of a module that no longer has one.
        rm -rf "$stamp" "$jars" "$root"/dfm-*/target/quick/classes/META-INF
        touch "$stamp.new"
        cd "$root"
        # Maven's own warnings are no concern of a user, unless the build fails.
        if ! messages=$(mvn -B -q -Dquick -Dmaven.test.skip -Dstyle.color=never -pl "$1" -am package 2>&1 </dev/null); then
            printf '%s\n' "$messages" >&2
            exit 1
        fi
        mv "$stamp.new" "$stamp"
    ) 9>"$quick/lock" || fail "The build failed. Maven's messages are above."
}

# The script that starts Java calls back for each add-on that the arguments need.
if [ "${1-}" = --build-addon ]; then
    build "dfm-$2" "addons/$2" "the add-on $2, whose first build downloads its libraries"
    mkdir -p "$quick/addons"
    [ -d "$quick/addons/$2" ] || ln -sfn "../../../../dfm-$2/target/quick/addons/$2" "$quick/addons/$2"
    exit
fi

build dfm-cli lib dfm
DFM_PREPARE=now DFM_LIB=$quick/lib DFM_ADDON=$quick/addons DFM_BUILD_ADDON=$root/dfm exec "$root/dfm-cli/src/dist/bin/dfm" "$@"
