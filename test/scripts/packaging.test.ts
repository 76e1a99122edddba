import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs'
import { statSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { validateConfiguration } from 'app-builder-lib/out/util/config/config'
import { beforeEach, describe, expect, it } from 'vitest'
import { judgeManifest } from '../../main/updates/manifest'
import { version } from '../../package.json'
import { systemOf } from '../../scripts/packaging/binary-format'
import { configure, readConfiguration } from '../../scripts/packaging/configuration'
import { checkNatives, stageNatives } from '../../scripts/packaging/natives'
import { describeFile, writeRecord } from '../../scripts/packaging/record'
import { makeKeyPair, signFeed } from '../../scripts/packaging/signing'

let folder
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'parlor-packaging-'))
  return () => rmSync(folder, { recursive: true })
})

const keys = makeKeyPair()
const updates = { feed: 'https://example.org/', key: keys.publicKey }

describe('the configuration', () => {
  const recipe = { version, output: 'dist', updates, testRuntime: null, uncompressed: false }
  const onFallback = { ...recipe, testRuntime: { kind: 'fallback', folder: '/electron' } }
  const validate = (configuration) => validateConfiguration(configuration, { isEnabled: false })

  it('fits electron-builder’s schema, which does notice a mistake', async () => {
    for (const one of [readConfiguration(), configure(recipe), configure(onFallback)]) {
      await validate(one)
    }
    await expect(validate({ ...readConfiguration(), mac: { hardened: true } })).rejects.toThrow()
  })

  it('names only files that exist', () => {
    const text = readFileSync('electron-builder.yml', 'utf8')
    const paths = [...text.matchAll(/: ((?:assets|packaging)\/\S+)/g)].map(([, path]) => path)
    expect(paths.length).toBeGreaterThan(5)
    expect(paths.filter((path) => !existsSync(path))).toEqual([])
  })

  it('leaves the inspector to test builds, which it marks', () => {
    const [release, test] = [configure(recipe), configure(onFallback)]
    expect(release.electronFuses.enableNodeCliInspectArguments).toBe(false)
    expect(JSON.stringify(release)).not.toContain('test-build')
    expect(test.extraMetadata.parlor.testBuild).toBe(true)
    expect(test.artifactName).toContain('test-build')
    expect(test.appImage.artifactName).toContain('test-build')
  })
})

describe('native binaries', () => {
  const { platform, arch } = process
  const prebuilds = 'node_modules/@photostructure/sqlite/prebuilds'
  const sqlite = (system, libc = 'glibc') =>
    `${prebuilds}/${system}/@photostructure+sqlite.${libc}.node`

  it('are told apart by their headers', () => {
    for (const os of ['linux', 'darwin', 'win32']) {
      for (const system of [`${os}-x64`, `${os}-arm64`]) {
        expect(systemOf(readFileSync(sqlite(system)))).toBe(system)
      }
    }
    expect(systemOf(readFileSync(sqlite('linux-x64', 'musl')))).toBe('linux-x64-musl')
    expect(systemOf(readFileSync('package.json'))).toBe('unknown')
  })

  it('fail the build when one is foreign or missing', () => {
    const check = () => checkNatives(join(folder, 'node_modules'), platform, arch)
    stageNatives(folder, platform, arch)
    expect(check).not.toThrow()
    cpSync(sqlite('win32-arm64'), join(folder, 'node_modules/stray.node'))
    expect(check).toThrow('stray.node is for win32-arm64')
    rmSync(join(folder, 'node_modules/@node-rs'), { recursive: true })
    expect(check).toThrow('@node-rs/argon2 has no binary')
    rmSync(join(folder, 'node_modules/@node-datachannel'), { recursive: true })
    rmSync(join(folder, 'node_modules/uiohook-napi/prebuilds'), { recursive: true })
    expect(check).toThrow(/node-datachannel has no binary\s+uiohook-napi has no binary/)
  })
})

describe('a release', () => {
  const release = (...args) =>
    spawnSync(process.execPath, ['scripts/run.js', 'release', ...args], { encoding: 'utf8' })
  const check = (tag = `v${version}`) => release('check', tag, folder)

  async function built(name, testBuild = false) {
    writeFileSync(join(folder, name), 'a package')
    const files = [await describeFile(join(folder, name))]
    writeRecord(folder, { version, platform: 'linux', arch: 'x64', testBuild, updates, files })
  }

  it('passes under its own tag alone', async () => {
    await built('Parlor.deb')
    expect(check().status).toBe(0)
    expect(check('v99.0.0')).toMatchObject({ status: 1, stderr: expect.stringContaining('v99') })
  })

  it('is refused for a test build, even a renamed one', async () => {
    await built('Parlor-test-build.deb', true)
    renameSync(join(folder, 'Parlor-test-build.deb'), join(folder, 'Parlor.deb'))
    const { status, stderr } = check()
    expect(status).toBe(1)
    expect(stderr).toContain('The linux-x64 build is a test build.')
    expect(stderr).toContain('No build made Parlor.deb.')
  })

  it('is signed so that the app accepts it, and only with the key that the app trusts', async () => {
    await built('Parlor.deb')
    await expect(signFeed(folder, makeKeyPair().privatePem, '')).rejects.toThrow('not the one')
    await expect(signFeed(folder, '', '')).rejects.toThrow('PARLOR_UPDATE_PRIVATE_KEY')
    const [name] = await signFeed(folder, keys.privatePem, 'News')
    const running = { version: '0.0.0', platform: 'linux', arch: 'x64' }
    const offered = judgeManifest(readFileSync(join(folder, name), 'utf8'), updates.key, running)
    expect(offered).toMatchObject({ version, notes: 'News', files: [{ name: 'Parlor.deb' }] })

    writeFileSync(join(folder, 'Parlor.deb'), 'another package')
    await expect(signFeed(folder, keys.privatePem, '')).rejects.toThrow('changed after its build')
  })

  it('gets a private key that only its owner can read, and never overwrites one', () => {
    const file = join(folder, 'key.pem')
    expect(release('key', file).stdout).toMatch(/^PARLOR_UPDATE_KEY=\S+\n$/)
    expect(statSync(file).mode & 0o077).toBe(0)
    expect(release('key', file).status).toBe(1)
  })
})
