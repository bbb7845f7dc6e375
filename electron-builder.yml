# The desktop app's installers. `npm run dist` builds those of the present platform into release/.
appId: org.rigidsas.app
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: packaging
publish: null

files:
  - dist/main
  - dist/renderer
  - dist/example
beforeBuild: ./packaging/no-node-modules.mjs
extraResources:
  - from: LICENSE
    to: LICENSE.txt
  - from: dist/THIRD-PARTY-LICENCES.txt
    to: THIRD-PARTY-LICENCES.txt
extraMetadata:
  # A deb is refused without this field. The release workflow fills in the repository's address.
  homepage: ''

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # The app has no cookies, and the key for them would make macOS ask for the keychain after each update.
  enableCookieEncryption: false

fileAssociations:
  - ext: rigidsas
    name: RigidSAS project
    description: Exported RigidSAS project
    mimeType: application/x-rigidsas
    role: Viewer
    rank: Owner

linux:
  target: [AppImage, deb]
  executableName: rigidsas-app # `rigidsas` is the command line's name.
  syncDesktopName: true
  category: Science
  synopsis: Rigid-body modelling against SAXS data
  maintainer: The RigidSAS authors
toolsets:
  # Its runtime is static. The default needs libfuse2, which Ubuntu no longer installs, and always switches the sandbox off.
  appimage: 1.0.3

win:
  target: nsis
nsis:
  oneClick: false
  perMachine: true # electron-builder supports file associations only with this.
  allowToChangeInstallationDirectory: true

mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.education
  # Electron's own, since its version 44.
  minimumSystemVersion: '13.0'
  # Apple silicon runs nothing unsigned, so the app is signed ad hoc. The hardened runtime would then refuse Electron's libraries.
  identity: '-'
  hardenedRuntime: false
  notarize: false
