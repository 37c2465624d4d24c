# A tag such as v0.1.0 publishes that version. Started by hand, this only builds the packages.
name: Release

on:
  push:
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]
  workflow_dispatch:

permissions:
  contents: read

concurrency: release

defaults:
  run:
    shell: bash

jobs:
  checks:
    uses: ./.github/workflows/ci.yml

  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The image sets the oldest glibc that the binary runs with.
          - { runner: ubuntu-24.04, image: "rust:1.95-bookworm" }
          - { runner: ubuntu-24.04-arm, image: "rust:1.95-bookworm" }
          - { runner: macos-15, image: "" }
          - { runner: macos-15-intel, image: "" }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.image }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - if: runner.os == 'macOS'
        run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo xtask package
      - name: Run a task with the archive's binary
        run: |
          prefix=$(mktemp -d)
          tar -xzf dist/malamar-*.tar.gz --strip-components=1 -C "$prefix"
          node tests/install/smoke.mjs "$prefix/bin/malamar"
      - uses: actions/upload-artifact@v5
        with:
          name: ${{ matrix.runner }}
          path: dist
          if-no-files-found: error

  publish:
    if: github.event_name == 'push'
    needs: [checks, package]
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          path: built
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - name: Check that the tag is the version in Cargo.toml
        run: test -f "built/ubuntu-24.04/npm/malamar-${GITHUB_REF_NAME#v}.tgz"
      - name: Publish to npm, the launcher last
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken=$NPM_TOKEN"
          version=${GITHUB_REF_NAME#v}
          for tarball in ./built/*/npm/malamar-*-"$version".tgz ./built/ubuntu-24.04/npm/malamar-"$version".tgz; do
            name=$(tar -xzOf "$tarball" package/package.json | jq -r .name)
            # A job that is run again passes over what it has published.
            if [ -z "$(npm view "$name@$version" version 2>/dev/null)" ]; then npm publish --access public "$tarball"; fi
          done
      - name: Publish the archives
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes built/*/*.tar.gz*
