#!/bin/sh
# Rebuilds kernel.wasm and kernel.sha256. Needs Debian's packages emscripten and libeigen3-dev.
set -eu
export LC_ALL=C
cd "$(dirname "$0")"

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# Eigen includes the MMX header without using it, and Emscripten has none.
: >"$scratch/mmintrin.h"

flags="-std=c++17 -O3 -DNDEBUG -Wall -Wextra -fno-exceptions -fno-rtti -msimd128 -msse2 -mbulk-memory -matomics"
# Without -fno-builtin the compiler would turn the body of calloc into a call to calloc.
em++ $flags -fno-builtin -c heap.cpp -o "$scratch/heap.o"
# The hot loops are vectorised by hand, and most are too short to repay the compiler's own attempts.
em++ $flags -fno-vectorize -fno-slp-vectorize -c kernel.cpp -o "$scratch/kernel.o" \
  -isystem "$scratch" -isystem "${EIGEN_INCLUDE:-/usr/include/eigen3}"
em++ $flags -fno-vectorize -fno-slp-vectorize -c products.cpp -o "$scratch/products.o"
# Memory starts large, which costs nothing until it is touched. Growth detaches an ArrayBuffer, and from then on
# V8 checks every access to every typed array in the program.
# The extra pass option keeps Binaryen from inlining the functions marked SEPARATE.
em++ $flags "$scratch/kernel.o" "$scratch/products.o" "$scratch/heap.o" -o "$scratch/kernel.wasm" --no-entry \
  -sBINARYEN_EXTRA_PASSES=--one-caller-inline-max-function-size=0 \
  -Wl,--import-memory,--shared-memory,--no-check-features -matomics \
  -sERROR_ON_UNDEFINED_SYMBOLS=0 -sWARN_ON_UNDEFINED_SYMBOLS=0 \
  -sTOTAL_STACK=1MB -sINITIAL_MEMORY=1GB -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=4GB

install -m 644 "$scratch/kernel.wasm" kernel.wasm
sha256sum build.sh *.cpp *.h kernel.wasm >kernel.sha256
