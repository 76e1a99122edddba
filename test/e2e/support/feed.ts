import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { createReadStream, readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { makeKeyPair, signFeed } from '../../../scripts/packaging/signing'
import { readRecords } from '../../../scripts/packaging/record'
import { ROOT } from './app'

const MANIFEST = `update-linux-${process.arch}.json`

/** An update feed on loopback, and builds of the app that trust it. */
export async function openFeed(folder, notes) {
  const keys = makeKeyPair()
  const requests = []
  let offered

  const server = createServer(async (request, response) => {
    requests.push(request)
    if (request.url === `/${MANIFEST}`) return response.end(offered.manifest)
    if (request.url !== `/${offered.file.name}`) return response.writeHead(404).end()
    const { deb, file, damaged } = offered
    response.writeHead(200, { 'Content-Length': file.size })
    if (damaged) response.write('?')
    createReadStream(deb, { start: damaged ? 1 : 0 }).pipe(response)
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')

  async function build(version) {
    const out = join(folder, version)
    const flags = ['--test', '--uncompressed', '--as-version', version, '--out', out]
    await promisify(execFile)(process.execPath, ['scripts/run.js', 'dist', 'deb', ...flags], {
      cwd: ROOT,
      env: {
        ...process.env,
        PARLOR_UPDATE_FEED: `http://127.0.0.1:${server.address().port}`,
        PARLOR_UPDATE_KEY: keys.publicKey,
      },
    })
    await signFeed(out, keys.privatePem, notes)
    const [record] = readRecords(out)
    const [file] = record.files
    const manifest = readFileSync(join(out, MANIFEST), 'utf8')
    return { release: { ...record, notes }, file, deb: join(out, file.name), manifest }
  }

  return {
    keys,
    requests,
    build,
    offer: (build, change = {}) => void (offered = { ...build, ...change }),
    close: () => server.close().closeAllConnections(),
  }
}
