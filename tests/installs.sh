#!/bin/sh
# Installs the package in fresh environments from an sdist, a wheel and a git URL, and makes a table with each.
# `make test-installs` runs this. The git URL installs the last commit.
set -eu
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

python -m build --outdir dist "$checkout" > build.log 2>&1 || { cat build.log; exit 1; }
for source in dist/*.tar.gz dist/*.whl "git+file://$checkout"; do
    rm -rf environment stored
    python -m venv environment
    environment/bin/pip install -q --disable-pip-version-check "$source"
    if environment/bin/python -c "import sage" 2> /dev/null; then
        echo "$source installed a Sage" >&2
        exit 1
    fi
    # One row each of the paper's Appendices B and C.
    environment/bin/sage-qkz solve A 10 --output stored > /dev/null
    environment/bin/sage-qkz table --from stored --shorthand | grep -qF '01234343210  tau^9(4,4)'
    environment/bin/python -m sage_qkz table B 6 --shorthand | grep -qF '4543210  5*a^2'
    echo "works: $source"
done
