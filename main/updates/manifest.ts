import { createHash, sign, verify, type KeyObject } from 'node:crypto'
import { createReadStream } from 'node:fs'
import { z } from 'zod'
import { publicKeyOf } from './source'
import { t } from './words'

export const MANIFEST_BYTES = 256 * 1024
export const NOTES_CHARACTERS = 20_000
export const VERSION = /^(0|[1-9]\d{0,8})(\.(0|[1-9]\d{0,8})){2}$/

/** Keeps a signature made for any other purpose from passing as a manifest's. */
const PURPOSE = 'Parlor update manifest 1\n'

const releaseFile = z.object({
  /** A bare name, since it becomes part of a URL and of a path. */
  name: z.string().regex(/^\w[\w.-]{0,199}$/),
  size: z.int().min(1),
  sha512: z.base64().length(88),
})

const release = z.object({
  version: z.string().regex(VERSION),
  platform: z.string(),
  arch: z.string(),
  notes: z.string().max(NOTES_CHARACTERS),
  files: z.array(releaseFile).min(1),
})

/** The release travels as a string, so that the bytes checked are the very bytes signed. */
const envelope = z.object({ release: z.string(), signature: z.base64() })

export type Release = z.infer<typeof release>
export type ReleaseFile = z.infer<typeof releaseFile>
export type Target = Pick<Release, 'platform' | 'arch'>

/** An update that cannot be trusted, as against one that could not be had. */
export class Refusal extends Error {}

export function manifestName({ platform, arch }: Target): string {
  return `update-${platform}-${arch}.json`
}

export function signManifest(described: Release, privateKey: KeyObject): string {
  const text = JSON.stringify(release.parse(described))
  const signature = sign(null, Buffer.from(PURPOSE + text), privateKey).toString('base64')
  return `${JSON.stringify({ release: text, signature }, null, 2)}\n`
}

function decode<Value>(schema: z.ZodType<Value>, text: string): Value {
  try {
    return schema.parse(JSON.parse(text))
  } catch {
    throw new Refusal(t('unreadable_manifest'))
  }
}

function compareVersions(one: string, other: string): number {
  const theirs = other.split('.').map(Number)
  const steps = one.split('.').map((part, index) => Number(part) - (theirs[index] ?? 0))
  return steps.find((step) => step !== 0) ?? 0
}

/** Gives the release if it is newer, null if it is the running one, and otherwise refuses. */
export function judgeManifest(
  text: string,
  key: string,
  running: Target & { version: string },
): Release | null {
  const sealed = decode(envelope, text)
  const signature = Buffer.from(sealed.signature, 'base64')
  if (!verify(null, Buffer.from(PURPOSE + sealed.release), publicKeyOf(key), signature)) {
    throw new Refusal(t('wrong_signature'))
  }
  const offered = decode(release, sealed.release)
  if (offered.platform !== running.platform || offered.arch !== running.arch) {
    throw new Refusal(t('other_system', { platform: offered.platform, arch: offered.arch }))
  }
  const order = compareVersions(offered.version, running.version)
  if (order < 0) throw new Refusal(t('older', { version: offered.version }))
  return order === 0 ? null : offered
}

export async function checksumOf(path: string): Promise<string> {
  const hash = createHash('sha512')
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer)
  return hash.digest('base64')
}
