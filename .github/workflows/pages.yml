name: Test and publish

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    # Debian, because Ubuntu's Chromium is a snap, which cannot be shown a virtual serial port.
    # The Rust is the oldest that Cargo.toml allows.
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/cache@v4
        with:
          path: |
            /usr/local/cargo/bin/cargo-deny
            /usr/local/cargo/bin/leptosfmt
            /usr/local/cargo/bin/trunk
            /usr/local/cargo/bin/wasm-*
            /usr/local/cargo/registry
            target
          key: build-${{ hashFiles('Cargo.lock', 'scripts/setup') }}
      - run: scripts/test
      - run: scripts/release && mkdir site && tar -xzf keyflip-*.tar.gz -C site --strip-components 1
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site

  publish:
    if: github.event_name == 'push'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
