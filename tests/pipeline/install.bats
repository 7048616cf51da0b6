#!/usr/bin/env bats
# make install, uninstall, deb and demo, and bash completion.
load common
load installed

# Copies the source and its build to ./clone, with their times.
make_clone() {
    mkdir -p clone/build
    cp -a "$ROOT"/{cmd,lib,man,scripts,Makefile,README.md} clone
    cp -a "${PC_BUILD:-$ROOT/build}"/{bin,obj,libpctools.a,libraries-found} clone/build
}

# meshes_with PROGRAM: that pc-mesh works with none of the tools on the PATH.
meshes_with() {
    pc-sample -n 2000 | pc-write -o scan.xyz
    PATH=/usr/bin:/bin "$1" scan.xyz -o mesh.ply
    is_disc mesh.ply 2000
}

@test "installed under a prefix with a space, all works after the clone is deleted" {
    prefix="$PWD/Jo's own tools"
    make_clone
    make -s -C clone BUILD=build install PREFIX="$prefix"
    rm -r clone
    meshes_with "$prefix/bin/pc-mesh"
    ln -s "$prefix/bin/pc-mesh" linked
    meshes_with ./linked

    export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
    cp "$prefix/share/pctools/examples/spacing.c" .
    eval "cc -std=c11 -Wall -Werror spacing.c $(pkg-config --cflags --libs pctools) -o pc-spacing"
    pc-neigh scan.xyz | ./pc-spacing --text >spacing.ply
    grep -x 'property double spacing' spacing.ply
    [ "pc-read $(pkg-config --modversion pctools)" = "$(pc-read --version)" ]

    mkdir scans && mv scan.xyz scans
    make -f "$prefix/share/pctools/examples/batch/Makefile"
    grep '^scan.xyz,done,2000,' results/table.csv
}

@test "DESTDIR stages every program and page, and uninstall removes those alone" {
    umask 077
    project install DESTDIR="$PWD/st age" PREFIX=/opt/pc LIBDIR=/opt/lib64
    cd "st age/opt"
    [ "$(ls pc/bin)" = "$(cd "$ROOT" && basename -a cmd/pc-* scripts/pc-* | sort)" ]
    [ "$(basename -a pc/share/man/man?/* | sort)" = "$(basename -a "$ROOT"/man/*.[1-9] | sort)" ]
    [ -z "$(find . ! -type l ! -perm -444)" ]
    [ "$(pkg-config --variable=libdir lib64/pkgconfig/pctools.pc)" = /opt/lib64 ]
    run -1 grep -rIF 'st age' .

    touch pc/bin/pc-mine
    project uninstall DESTDIR="$BATS_TEST_TMPDIR/st age" PREFIX=/opt/pc LIBDIR=/opt/lib64
    [ "$(find . ! -type d -o -name '*pctools*')" = ./pc/bin/pc-mine ]
}

@test "a prefix may start with a tilde, and one that cannot be made fails" {
    HOME=$PWD project -j2 install 'PREFIX=~/.local' 2>warnings
    [ ! -s warnings ]
    [ -x .local/bin/pc-mesh ]
    touch file
    run -2 project install PREFIX="$PWD/file/prefix"
    [[ $output == *"a PREFIX that you can write to"* ]]
}

@test "CC, CFLAGS, CPPFLAGS and LDFLAGS reach every command of the build" {
    make -n -C "$ROOT" BUILD=build/unbuilt CC=my-cc CFLAGS=-Omine CPPFLAGS=-Dmine LDFLAGS=-Lmine |
        grep -e ' -o build/' >commands
    [ "$(grep -c '^my-cc .*-Dmine .*-std=c11 .*-Omine .* -c ' commands)" -eq \
        "$(find "$ROOT"/{cmd,lib} -name '*.c' | wc -l)" ]
    [ "$(grep -c '^my-cc .*-fopenmp .*-Omine -Lmine ' commands)" -eq \
        "$(find "$ROOT/cmd" -name main.c | wc -l)" ]
}

@test "the Debian package names its libraries, and meshes a scan when unpacked" {
    make_clone
    make -s -C clone BUILD=build deb
    mv clone/build/pctools_*.deb pctools.deb
    rm -r clone
    dpkg-deb --extract pctools.deb "un packed"
    meshes_with "un packed/usr/bin/pc-mesh"
    [ -f "un packed/usr/share/man/man7/pctools.7.gz" ]
    [ "$(dpkg-deb --contents pctools.deb | cut -d ' ' -f 2 | sort -u)" = root/root ]

    dpkg-deb --field pctools.deb Depends | tr ',|' '\n' | awk '{ print $1 }' >depends
    xargs dpkg-query --listfiles <depends | sed 's|.*/||' >provided
    { objdump -p "un packed"/usr/bin/* 2>/dev/null || true; } | awk '$1 == "NEEDED" { print $2 }' >needed
    grep libflann needed
    run -1 grep -vxFf provided needed
}

@test "the demo ends with a mesh and its picture, and says where they are" {
    [[ $(project -n demo) == *scripts/demo* ]]
    "$ROOT/scripts/demo" "${PC_BUILD:-$ROOT/build}" demo >said
    grep -F "$PWD/demo" said
    is_disc demo/mesh.ply 50000
    python -c 'from PIL import Image; import numpy as np
grey = np.asarray(Image.open("demo/mesh.png").convert("L"))
assert 0.05 < (grey < 60).mean() < 0.4, "the dots are missing"'
}

# completes EXPECTED WORD...: the last word is completed to those words.
completes() {
    local expected=$1 COMP_WORDS=("${@:2}") COMP_CWORD=$(($# - 2)) COMPREPLY=()
    _pctools "$2" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
    echo "${COMP_WORDS[*]}: ${COMPREPLY[*]}"
    [ "${COMPREPLY[*]}" = "$expected" ]
}

@test "completion knows every tool, its options and their choices" {
    project install PREFIX="$PWD"
    # shellcheck source=scripts/completion.bash
    source share/bash-completion/completions/pc-mesh
    set +o pipefail
    for program in bin/*; do
        complete -p "${program#bin/}"
        completes --threads "$program" --thr
    done
    completes "--fill-holes --force --format" pc-mesh --f
    completes "reciprocal radial" pc-weights --method r
    completes "circle square" pc-boundary --domain = ""
    completes "circle square" pc-boundary --domain =
    completes scroll pc-sample --shape sc
    completes "obj off" pc-mesh -f o
    completes "" pc-mesh -o ""
    completes "" pc-clean -q ""
    [ ! -e '?' ]
}
