import { mkdirSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Outcome } from '../programs'
import { SetupError } from '../setup-error'
import { cacheFolder } from './cache'
import { fallbackVersion, installFallback } from './fallback'
import { downloadOfficial, findOfficial } from './official'

export interface Runtime {
  kind: 'official' | 'fallback'
  executable: string
}

export interface Sources {
  findOfficial: () => string | null
  downloadOfficial: () => Outcome
  /** Null on a system that the fallback does not run on. */
  installFallback: ((cache: string) => string) | null
}

const realSources: Sources = {
  findOfficial,
  downloadOfficial,
  installFallback: process.platform === 'linux' && process.arch === 'x64' ? installFallback : null,
}

const retryAfterMs = 24 * 60 * 60 * 1000

/** Gives an Electron to run, fetching one if need be. It writes to standard error only. */
export function chooseRuntime(sources: Sources = realSources): Runtime {
  const wanted = process.env.PARLOR_RUNTIME || null
  if (wanted !== null && wanted !== 'official' && wanted !== 'fallback') {
    throw new SetupError(`PARLOR_RUNTIME is "${wanted}", but must be "official" or "fallback".`)
  }
  if (wanted === 'fallback') return fallback(sources, 'PARLOR_RUNTIME asks for it')

  const installed = sources.findOfficial()
  if (installed) return { kind: 'official', executable: installed }

  const mayFallBack = wanted === null && sources.installFallback !== null
  const failure = join(cacheFolder(), 'official-download-failed')
  const failedAt = statSync(failure, { throwIfNoEntry: false })?.mtimeMs ?? 0
  if (!mayFallBack || Date.now() - failedAt > retryAfterMs) {
    console.error('Fetching Electron…')
    const download = sources.downloadOfficial()
    if (download.ok) return { kind: 'official', executable: download.output }
    if (!mayFallBack) {
      throw new SetupError(
        `Electron could not be downloaded (${download.reason}).\n` +
          'Check that github.com can be reached, or name a mirror in ELECTRON_MIRROR.',
      )
    }
    mkdirSync(cacheFolder(), { recursive: true })
    writeFileSync(failure, `${download.reason}\n`)
  }
  return fallback(
    sources,
    'the official one could not be downloaded (PARLOR_RUNTIME=official tries again)',
  )
}

function fallback({ installFallback: install }: Sources, why: string): Runtime {
  if (!install) throw new SetupError('The fallback runtime exists for Linux x64 only.')
  const executable = install(cacheFolder())
  console.error(
    `Using the fallback runtime, Electron ${fallbackVersion}, because ${why}.\n` +
      'It is old and gets no security fixes: use it to test and try Parlor, not for daily use.',
  )
  return { kind: 'fallback', executable }
}
