#!/bin/sh
# Builds ./mistakes, and ./fixed with every fix, in the current folder. Needs cc, glslangValidator and Vulkan's headers.
set -eu
here=$(dirname "$0")
headers=$(mktemp -d)
trap 'rm -r "$headers"' EXIT

glslangValidator --quiet -V --vn sample_code -o "$headers/sample.h" "$here/sample.comp"
glslangValidator --quiet -V --vn triangle_code -o "$headers/triangle.h" "$here/triangle.vert"
build() { cc -std=c11 -g -Wall -Wextra -I "$headers" "$@" "$here"/*.c -lvulkan; }
build -o mistakes
build -o fixed -DFIXED
