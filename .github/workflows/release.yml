name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

concurrency: release

env:
  PARLOR_RUNTIME: official

defaults:
  run:
    shell: bash

jobs:
  tag:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm run release -- check "$GITHUB_REF_NAME"

  test:
    needs: tag
    uses: ./.github/workflows/test.yml

  build:
    needs: test
    strategy:
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm ci --ignore-scripts
      - name: Build, and sign if there are certificates
        env:
          PARLOR_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
          PARLOR_MAINTAINER: ${{ vars.PARLOR_MAINTAINER }}
          PARLOR_UPDATE_KEY: ${{ vars.PARLOR_UPDATE_KEY }}
          PARLOR_UPDATE_FEED: ${{ vars.PARLOR_UPDATE_FEED }}
          CSC_LINK: ${{ runner.os == 'macOS' && secrets.MAC_CERTIFICATE || '' }}
          CSC_KEY_PASSWORD: ${{ runner.os == 'macOS' && secrets.MAC_CERTIFICATE_PASSWORD || '' }}
          APPLE_ID: ${{ runner.os == 'macOS' && secrets.APPLE_ID || '' }}
          APPLE_APP_SPECIFIC_PASSWORD: ${{ runner.os == 'macOS' && secrets.APPLE_APP_SPECIFIC_PASSWORD || '' }}
          APPLE_TEAM_ID: ${{ runner.os == 'macOS' && secrets.APPLE_TEAM_ID || '' }}
          WIN_CSC_LINK: ${{ runner.os == 'Windows' && secrets.WINDOWS_CERTIFICATE || '' }}
          WIN_CSC_KEY_PASSWORD: ${{ runner.os == 'Windows' && secrets.WINDOWS_CERTIFICATE_PASSWORD || '' }}
        run: |
          # A secret that is not set arrives empty, which electron-builder would take for a path.
          [ -n "$CSC_LINK" ] || unset CSC_LINK CSC_KEY_PASSWORD
          [ -n "$WIN_CSC_LINK" ] || unset WIN_CSC_LINK WIN_CSC_KEY_PASSWORD
          if [ -n "$PARLOR_UPDATE_KEY" ] && [ -z "$PARLOR_UPDATE_FEED" ]; then
            export PARLOR_UPDATE_FEED="$PARLOR_HOMEPAGE/releases/latest/download/"
          fi
          npm run dist
      - uses: actions/upload-artifact@v4
        with:
          name: packages-${{ matrix.os }}
          path: |
            dist/Parlor-*
            dist/build-*.json
            !dist/*.blockmap
          if-no-files-found: error

  publish:
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    env:
      NOTES: dist/notes.txt
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          pattern: packages-*
          merge-multiple: true
          path: dist/release
      - name: Refuse test builds, and files that no build made
        run: npm run release -- check "$GITHUB_REF_NAME" dist/release
      - name: Take the notes from the tag
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          tag=$(gh api "repos/$GITHUB_REPOSITORY/git/ref/tags/$GITHUB_REF_NAME" --jq 'select(.object.type == "tag") | .object.url')
          [ -n "$tag" ] || { echo 'Make the tag with "git tag -a": its message is the release notes.'; exit 1; }
          gh api "$tag" --jq .message | sed '/^-----BEGIN .* SIGNATURE-----$/,$d' > "$NOTES"
      - name: Sign the update manifests
        env:
          PARLOR_UPDATE_PRIVATE_KEY: ${{ secrets.PARLOR_UPDATE_PRIVATE_KEY }}
        run: npm run release -- sign dist/release "$NOTES"
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          rm dist/release/build-*.json
          gh release create "$GITHUB_REF_NAME" dist/release/* --verify-tag --title "Parlor ${GITHUB_REF_NAME#v}" --notes-file "$NOTES"
