# Build with `npm run dist`, which adds the hooks, the update feed and the mark of a test build.
appId: chat.parlor.desktop
productName: Parlor
copyright: Copyright © The Parlor authors
artifactName: Parlor-${version}-${os}-${arch}.${ext}
publish: null

directories:
  buildResources: packaging

extraMetadata:
  # Names the launcher entry to which the badge, notifications and windows attach on Linux.
  desktopName: parlor.desktop
  # A deb must have one. PARLOR_HOMEPAGE replaces it.
  homepage: https://parlor.example

files:
  - out/{main,preload,renderer,web}/**
  - out/server/{utility,database}.cjs
  - assets/{badge.png,icon.png,icon.ico,icons/*,tray/*,dictionaries/*}
  - LICENSE
asarUnpack:
  - '**/*.node'

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  enableCookieEncryption: true
  grantFileProtocolExtraPrivileges: false
  # Changing a fuse breaks Electron's own signature, and Apple silicon runs nothing unsigned.
  resetAdHocDarwinSignature: true

protocols:
  - name: Parlor invite
    schemes: [parlor]

win:
  icon: assets/icon.ico
  target:
    - { target: nsis, arch: [x64] }
nsis:
  # For one user, so that neither installing nor updating needs an administrator.
  oneClick: true
  perMachine: false
  differentialPackage: false
  include: packaging/windows/installer.nsh

mac:
  icon: assets/icon-mac.png
  category: public.app-category.social-networking
  target:
    - { target: dmg, arch: [x64, arm64] }
    - { target: zip, arch: [x64, arm64] }
  hardenedRuntime: true
  entitlements: packaging/mac/entitlements.plist
  entitlementsInherit: packaging/mac/entitlements.plist
  # Happens only when Apple's credentials are in the environment.
  notarize: true
  extendInfo:
    NSMicrophoneUsageDescription: Parlor uses the microphone during your calls.
    NSCameraUsageDescription: Parlor uses the camera when you turn it on in a call.
    NSLocalNetworkUsageDescription: Parlor reaches servers and callers on your network, and lets them reach a server that you host.
dmg:
  writeUpdateInfo: false

linux:
  # `parlor` is the server's command.
  executableName: parlor-desktop
  syncDesktopName: true
  icon: assets/icons
  category: Network;Chat;InstantMessaging
  synopsis: Chat and voice for your own group
  # A deb must have one. PARLOR_MAINTAINER replaces it.
  maintainer: The Parlor authors <nobody@parlor.example>
  target:
    - { target: deb, arch: [x64] }
    - { target: AppImage, arch: [x64] }
    - { target: tar.gz, arch: [x64] }
  desktop:
    entry:
      GenericName: Chat and voice
      Keywords: chat;voice;call;messages;
      X-GNOME-UsesNotifications: 'true'
appImage:
  # With no version in its name, an update keeps the path that start at login knows.
  artifactName: Parlor-${os}-${arch}.${ext}
  # The default is --no-sandbox.
  executableArgs: []
deb:
  packageName: parlor-desktop
  packageCategory: net
  afterInstall: packaging/linux/postinst
  afterRemove: packaging/linux/postrm
  appArmorProfile: packaging/linux/apparmor-profile
  depends:
    - libasound2t64 | libasound2
    - libatspi2.0-0t64 | libatspi2.0-0
    - libgbm1
    - libgtk-3-0t64 | libgtk-3-0
    - libnotify4
    - libnss3
    - libsecret-1-0
    - libxrandr2
    - libxss1
    - libxt6t64 | libxt6
    - libxtst6
    - xdg-utils
  recommends:
    - desktop-file-utils
    - pkexec | policykit-1
