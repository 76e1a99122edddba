import { InvalidArgumentError, Option, type Command } from 'commander'
import { resolve } from 'node:path'
import { DEFAULT_PORT } from '../../protocol/envelope'
import { ParlorError } from '../../protocol/errors'
import { email, label } from '../../protocol/fields'
import { isLoopback } from '../../protocol/links'
import { validate } from '../../protocol/validate'
import type { SmtpAccount } from '../features/mail/smtp'
import type { ServerOptions } from '../options'

export interface ServeFlags {
  data: string
  host: string
  port: number
  name?: string
  rateLimit: boolean
  invite?: boolean
  tls?: boolean
  tlsCert?: string
  tlsKey?: string
  behindProxy?: boolean
  publicUrl?: string
  smtpUrl?: string
  mailFrom?: string
}

function refuse(message: string): never {
  throw new ParlorError('invalid_request', message)
}

function parseFolder(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('Name a folder.')
  return resolve(text)
}

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text.trim()) && Number(text) <= 65535) return Number(text)
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535.')
}

function parseHost(text: string): string {
  const host = text.trim().replace(/^\[(.*)\]$/, '$1')
  if (/^([\w.-]+|[\da-f.]*:[\da-f.]*:[\da-f:.]*)$/i.test(host)) return host
  throw new InvalidArgumentError('Give an address such as 0.0.0.0, without a scheme or a port.')
}

function parsePublicUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : null
  if (url?.protocol !== 'https:' || url.username || url.password || url.search || url.hash) {
    throw new InvalidArgumentError('It should look like https://chat.example.org.')
  }
  return url.origin + url.pathname.replace(/\/+$/, '')
}

/** Never quotes the URL, which holds a password. */
function parseSmtpUrl(text: string, from: string): SmtpAccount {
  try {
    const url = new URL(text.trim())
    const host = url.hostname.replace(/^\[(.*)\]$/, '$1')
    const tls = url.protocol === 'smtps:'
    if ((!tls && url.protocol !== 'smtp:') || !host || url.search || url.hash) throw new Error()
    return {
      host,
      port: Number(url.port || (tls ? 465 : 587)),
      security: tls ? 'tls' : isLoopback(host) ? 'none' : 'starttls',
      username: decodeURIComponent(url.username),
      password: decodeURIComponent(url.password),
      from,
    }
  } catch {
    refuse(
      'The SMTP URL should look like smtp://user:password@host:587 or smtps://…, with special characters percent-encoded.',
    )
  }
}

export function dataOption(): Option {
  return new Option('--data <dir>', 'the folder for the database and the certificate')
    .argParser(parseFolder)
    .default(resolve('parlor-data'), './parlor-data')
}

export function addServeOptions(command: Command): Command {
  return command
    .addOption(dataOption())
    .option('--host <address>', 'where to listen; off loopback, TLS only', parseHost, '127.0.0.1')
    .option('--port <number>', 'the port; 0 picks a free one', parsePort, DEFAULT_PORT)
    .option('--name <name>', 'the name of a new server')
    .option('--invite', 'also print an invite link for members')
    .option('--public-url <url>', 'the https:// address that links carry', parsePublicUrl)
    .option('--tls', 'use TLS on loopback too')
    .option('--tls-cert <file>', 'a certificate chain in PEM, instead of a self-made one')
    .option('--tls-key <file>', 'its private key in PEM')
    .option('--behind-proxy', 'a reverse proxy does TLS; needs --public-url')
    .addOption(
      new Option('--smtp-url <url>', 'send mail through this server').env('PARLOR_SMTP_URL'),
    )
    .option('--mail-from <address>', 'the sender of mail')
    .option('--no-rate-limit', 'lift rate and connection caps, for benchmarks')
}

export function toServerOptions(flags: ServeFlags): ServerOptions {
  const { data, host, port, name, rateLimit, behindProxy, publicUrl } = flags
  const { tlsCert, tlsKey, smtpUrl, mailFrom } = flags
  if (!tlsCert !== !tlsKey) refuse('--tls-cert and --tls-key go together: give both.')
  if (behindProxy && !publicUrl) refuse('--behind-proxy needs --public-url https://….')
  if (!smtpUrl !== !mailFrom) {
    refuse('--smtp-url (or PARLOR_SMTP_URL) and --mail-from go together: give both.')
  }
  return {
    data,
    host,
    port,
    rateLimit,
    behindProxy,
    publicUrl,
    name: name === undefined ? undefined : validate(label('A server name'), name),
    tls: tlsCert && tlsKey ? { certFile: tlsCert, keyFile: tlsKey } : flags.tls,
    smtp: smtpUrl ? parseSmtpUrl(smtpUrl, validate(email, mailFrom)) : undefined,
  }
}
