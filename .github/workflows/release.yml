# Builds the installers for a tag such as v1.2.0, and drafts a release that holds them.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: The tag names the version that is built
        run: grep --line-regexp --fixed-strings "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: .ci/run

  # The installers name this file's address, so it goes online, and is checked, before they are built.
  client-document:
    needs: check
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      id-token: write
      pages: write
    environment: github-pages
    outputs:
      address: ${{ steps.pages.outputs.base_url }}/rehome.json
    steps:
      - uses: actions/checkout@v4
      - id: pages
        uses: actions/configure-pages@v5
      - name: Write it
        env:
          ADDRESS: ${{ steps.pages.outputs.base_url }}/rehome.json
        run: |
          mkdir pages
          cargo run --locked --package rehome-cli -- client-document write "$ADDRESS" pages/rehome.json
      - uses: actions/upload-pages-artifact@v3
        with:
          path: pages
      - uses: actions/deploy-pages@v4
      - name: Read it as a server would
        env:
          ADDRESS: ${{ steps.pages.outputs.base_url }}/rehome.json
        run: target/debug/rehome client-document use "$ADDRESS"

  package:
    needs: client-document
    strategy:
      matrix:
        # The oldest Ubuntu with WebKitGTK 4.1, since a binary needs a C library as new as its builder's.
        system: [ubuntu-22.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.system }}
    env:
      REHOME_CLIENT_DOCUMENT: ${{ needs.client-document.outputs.address }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm run package
      - uses: actions/upload-artifact@v4
        with:
          name: dist-${{ matrix.system }}
          path: dist
          if-no-files-found: error

  draft:
    needs: package
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: dist-*
          merge-multiple: true
          path: dist
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --draft --generate-notes
