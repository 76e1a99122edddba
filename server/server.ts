import type { Socket } from 'node:net'
import { setTimeout as delay } from 'node:timers/promises'
import { ParlorError } from '../protocol/errors'
import { limits as defaultLimits, type Limits } from '../protocol/limits'
import { isLoopback } from '../protocol/links'
import { assemble } from './assemble'
import { attendantsOf } from './attendant'
import { MemoryBus } from './cluster/bus'
import { Dispatcher } from './dispatch/dispatcher'
import { handlers } from './features'
import { restoreCalls } from './features/calls/restart'
import { ownerInviteCode } from './features/invites/invites'
import { watchForNewcomers } from './features/users/newcomers'
import type { Health } from './health/routes'
import { keepHouse } from './housekeeping'
import { isWildcard, Links, urlOf, type Binding } from './links'
import { createLog } from './log'
import { startMedia } from './media/start'
import { Beacon } from './nearby/beacon'
import type { ServerOptions } from './options'
import type { Services } from './services'
import { lockFolder } from './store/folder'
import { openStore } from './store/open'
import type { Exposure } from './transport/admission'
import { givenCertificate, ownCertificate, type Certificate } from './transport/certificate'
import { FanOut } from './transport/fan-out'
import { httpListener } from './transport/http'
import { listen } from './transport/listener'
import { Sockets } from './transport/sockets'

export type { ServerOptions }

const REQUEST_PATIENCE_MS = 3000
const SOCKET_PATIENCE_MS = 1000

export interface RunningServer {
  /** Reaches the server from this computer. */
  url: string
  /** The address that is listened on, which may be a wildcard. */
  boundUrl: string
  port: number
  /** The UDP port of voice channels. */
  mediaPort: number
  /** Null without TLS, and for a certificate that an authority signed. */
  pin: string | null
  services: Services
  /** Null once the server has an owner. */
  ownerInvite(): Promise<{ code: string; link: string } | null>
  /** Starts or stops telling the local network of the server. */
  announce(enabled: boolean): Promise<void>
  /** Reads a given certificate's files again. If they are unfit it throws, and keeps the old. */
  reloadCertificate(): Promise<void>
  /** Ends calls, closes sockets, finishes commits, and frees the port and the data folder. */
  close(): Promise<void>
}

type Undo = () => void | Promise<void>

async function chooseCertificate(options: ServerOptions): Promise<Certificate | null> {
  const { tls, host, behindProxy, data } = options
  if (typeof tls === 'object') return givenCertificate(tls.certFile, tls.keyFile)
  return tls || !(isLoopback(host) || behindProxy) ? ownCertificate(data) : null
}

async function start(options: ServerOptions, undo: Undo[]): Promise<Omit<RunningServer, 'close'>> {
  const { data, host, publicUrl, voiceAddress, behindProxy = false, log = createLog() } = options
  const limits: Limits = { ...defaultLimits, ...options.limits }
  const bus = new MemoryBus()

  undo.push(lockFolder(data))
  const store = await openStore(data, bus, { locked: true })
  undo.push(() => store.close())

  const certificate = await chooseCertificate(options)
  const uncapped = options.rateLimit === false
  const listening = await listen({
    host: options.dualStack && host === '0.0.0.0' ? undefined : host,
    port: options.port,
    certificate,
    behindProxy,
    // Leaves room beside an address's sockets for its HTTP requests, and for clear refusals.
    connectionsPerAddress: uncapped ? Infinity : 2 * limits.connections_per_address + 10,
  })
  undo.push(() => listening.close())

  const { address, port } = listening.bound
  const secure = certificate !== null
  const pin = certificate?.pin ?? null
  const binding: Binding = { secure, host: isWildcard(address) ? address : host, port }
  const links = new Links(binding, behindProxy ? null : pin, publicUrl)
  // Apps that are waiting to reconnect knock as soon as the port is open.
  const turnAway = (tcp: Socket): void => void tcp.destroy()
  listening.server.on('connection', turnAway)
  const onClose = (step: Undo): void => void undo.push(step)
  const media = await startMedia({ options, listening, limits, log, onClose })
  const { services, info } = await assemble(options, { ...media, store, links, limits, log })
  await restoreCalls(services)
  const health: Health = { closing: false, metrics: null }
  if (options.metricsToken) {
    const { startMetrics } = await import('./health/metrics')
    const watched = { services, handlers, server: listening.server }
    health.metrics = startMetrics(options.metricsToken, watched)
    undo.push(() => health.metrics?.stop())
  }
  listening.server.off('connection', turnAway)

  const exposure: Exposure = {
    secure,
    loopback: isLoopback(address),
    behindProxy,
    publicUrl,
    voiceAddress,
  }
  const dispatcher = health.metrics?.dispatcher ?? new Dispatcher(services, handlers)
  const around = { services, dispatcher, fanOut: new FanOut() }
  const sockets = new Sockets(around, exposure, info)
  bus.listen((note) => sockets.hear(note))
  listening.server
    .on('request', httpListener(services, dispatcher, exposure, health))
    .on('upgrade', (request, tcp, head) => sockets.upgrade(request, tcp as Socket, head))
    .on('error', (error) => log.error({ err: error }, 'Could not accept a connection'))

  undo.push(() => sockets.close(SOCKET_PATIENCE_MS))
  undo.push(async () => {
    await Promise.race([dispatcher.stop(), delay(REQUEST_PATIENCE_MS, null, { ref: false })])
    await store.read((unit) => services.switchboard.endAll(unit))
    await store.read((unit) => services.lounge.closeAll(unit))
    await Promise.all(
      [...attendantsOf(services), services.databases].map(async (part) => part.close()),
    )
    await store.settled()
  })
  undo.push(watchForNewcomers(services), keepHouse(services), services.reporter.start())

  undo.push(() => services.gateways.close())
  await services.gateways.start({ around, bus, address, certificate })

  const beacon = new Beacon(
    { ...exposure, address, port, pin: links.address().pin },
    info.name,
    log,
  )
  bus.listen((note) => beacon.hear(note))
  undo.push(() => beacon.set(false))
  await beacon.set(options.announce ?? false)
  undo.push(() => void (health.closing = true))

  return {
    url: urlOf(isWildcard(address) ? { ...binding, host: '127.0.0.1' } : binding),
    boundUrl: urlOf(binding),
    port,
    mediaPort: media.forwarder.port,
    pin,
    services,
    async ownerInvite() {
      const code = await store.write(ownerInviteCode)
      return code === null ? null : { code, link: links.to('join', code) }
    },
    announce: (enabled) => beacon.set(enabled),
    async reloadCertificate() {
      if (typeof options.tls !== 'object') return
      const renewed = await givenCertificate(options.tls.certFile, options.tls.keyFile)
      if (renewed.pin !== pin && !behindProxy) {
        throw new ParlorError(
          'certificate',
          'The new certificate changes the pin, so every member would need a new link. Restart the server to use it.',
        )
      }
      listening.present(renewed)
      services.gateways.present(renewed)
    },
  }
}

/** Takes every step, last first, even if one fails. */
async function unwind([first, ...later]: Undo[]): Promise<void> {
  if (first) await unwind(later).finally(first)
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const undo: Undo[] = []
  let closing: Promise<void> | undefined
  const close = (): Promise<void> => (closing ??= unwind(undo))
  try {
    return { ...(await start(options, undo)), close }
  } catch (error) {
    await close()
    throw error
  }
}
