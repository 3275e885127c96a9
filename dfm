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
build=$root/dfm-cli/target/quick
lib=$build/lib
stamp=$build/built

java=$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java") || fail "Java is not found. Install JDK 17 or later, or set JAVA_HOME."

# A folder's time changes when a file is deleted from it.
stale() {
    [ ! -f "$stamp" ] || [ ! -d "$lib" ] ||
        [ -n "$(find "$root/pom.xml" "$root"/dfm-*/pom.xml "$root"/dfm-*/src/main -newer "$stamp" 2>/dev/null | head -n 1)" ]
}

if stale; then
    command -v mvn >/dev/null || fail "Maven is not found. Install Maven 3.8 or later; the first run builds dfm with it."
    mkdir -p "$build" || fail "$root cannot be written, and dfm has to be built there."
    (
        if command -v flock >/dev/null; then flock 9; fi
        stale || exit 0
        echo "Building dfm..." >&2
        rm -rf "$stamp" "$lib"
        touch "$stamp.new"
        cd "$root"
        mvn -B -q -Dquick -Dmaven.test.skip -Dstyle.color=never -pl dfm-cli -am package >&2 </dev/null || exit 1
        mv "$stamp.new" "$stamp"
    ) 9>"$build/lock" || fail "The build failed. Maven's messages are above."
fi

options="-Dguice_bytecode_gen_option=DISABLED -XX:MaxRAMPercentage=50"
case "${JAVA_OPTS-} ${JAVA_TOOL_OPTIONS-} ${JDK_JAVA_OPTIONS-} ${_JAVA_OPTIONS-}" in
    *-XX:+Use*GC*) ;;
    *) options="$options -XX:+UseParallelGC" ;;
esac
# These commands end before the optimizing compiler could pay off.
case "${1-}" in
    list | -h | --help | -V | --version | '') options="$options -XX:TieredStopAtLevel=1" ;;
esac
version=$(sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$(dirname "$(real_path "$java")")/../release" 2>/dev/null || true)
[ -n "$version" ] || version=$("$java" -version 2>&1 | sed -n 's/.* version "\([0-9]*\).*/\1/p')
[ "${version:-17}" -ge 17 ] || fail "$java is older than Java 17. Install a newer JDK, or set JAVA_HOME."
if [ "${version:-17}" -ge 23 ]; then
    options="$options --enable-native-access=org.bytedeco.javacpp,org.bytedeco.openblas --sun-misc-unsafe-memory-access=allow"
fi

# In the C locale Java cannot read arguments or file names outside ASCII.
case "${LC_ALL:-${LC_CTYPE:-${LANG:-C}}}" in
    C | POSIX) export LC_ALL=C.UTF-8 ;;
esac

set -f
# shellcheck disable=SC2086
exec "$java" $options ${JAVA_OPTS-} --module-path "$lib" --add-modules ALL-MODULE-PATH --module dfm.cli/dfm.cli.Main "$@"
