#!/usr/bin/env node
// Stands in for fpm, which electron-builder would download, and builds the deb with dpkg-deb.
// electron-builder runs it as a program, hence plain JavaScript.
import { execFileSync } from 'node:child_process'
import { chmodSync, cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parseArgs } from 'node:util'

const text = /** @type {const} */ ({ type: 'string', default: '' })
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    'input-type': { ...text, short: 's' },
    'output-type': { ...text, short: 't' },
    force: { type: 'boolean' },
    depends: { type: 'string', short: 'd', multiple: true },
    'deb-recommends': { type: 'string', multiple: true },
    'deb-compression': text,
    'deb-priority': text,
    'after-install': text,
    'after-remove': text,
    architecture: text,
    category: text,
    description: text,
    iteration: text,
    license: text,
    log: text,
    maintainer: text,
    name: text,
    package: text,
    url: text,
    vendor: text,
    version: text,
  },
})

/** @type {(program: string, ...args: string[]) => string} */
const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' })

const root = mkdtempSync(join(dirname(values.package), 'deb-'))
try {
  for (const mapping of positionals) {
    const split = mapping.lastIndexOf('=/')
    cpSync(mapping.slice(0, split), join(root, mapping.slice(split + 1)), { recursive: true })
  }
  const control = {
    Package: values.name,
    Version: values.version,
    Architecture: values.architecture,
    Maintainer: values.maintainer,
    'Installed-Size': parseInt(run('du', '-sk', '--apparent-size', root)),
    Depends: values.depends?.join(', '),
    Recommends: values['deb-recommends']?.join(', '),
    Section: values.category,
    Priority: values['deb-priority'],
    Homepage: values.url,
    Description: values.description,
  }
  const fields = Object.entries(control).filter(([, value]) => value)
  mkdirSync(join(root, 'DEBIAN'))
  writeFileSync(join(root, 'DEBIAN/control'), fields.map((one) => `${one.join(': ')}\n`).join(''))
  const scripts = { postinst: values['after-install'], postrm: values['after-remove'] }
  for (const [name, source] of Object.entries(scripts)) {
    cpSync(source, join(root, 'DEBIAN', name))
    chmodSync(join(root, 'DEBIAN', name), 0o755)
  }
  // The builder's umask must not decide who can run the app.
  run('chmod', '-R', 'u+w,go=rX', root)
  const packing = `-Z${values['deb-compression']}`
  run('dpkg-deb', '--root-owner-group', packing, '--build', root, values.package)
} finally {
  rmSync(root, { recursive: true, force: true })
}
