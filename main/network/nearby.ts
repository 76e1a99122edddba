import type { EventEmitter } from 'node:events'
import { networkInterfaces } from 'node:os'
import { Bonjour, type Browser } from 'bonjour-service'
import type { Found } from '../../client/bridge-finding'
import { ParlorError } from '../../protocol/errors'
import { MOST_NEARBY, SERVICE_TYPE } from '../../protocol/nearby'
import { log } from '../log'
import { readAnnouncement } from './heard'
import { t } from './words'

const ROUND_MS = 4000
/** Multicast is often lost over Wi-Fi, so a server may miss two rounds. */
const FORGET_MS = 3.5 * ROUND_MS
/** A page that has stopped asking is gone, or hidden. */
const LEASE_MS = 5000

/** Listens for servers that announce themselves, while the page asks for them. */
export class Nearby {
  private bonjour: Bonjour | null = null
  private browser: InstanceType<typeof Browser> | null = null
  private deaf = false
  private rounds: NodeJS.Timeout | undefined
  private lease: NodeJS.Timeout | undefined
  private readonly heard = new Map<string, { found: Found; at: number }>()

  look(): Found[] {
    clearTimeout(this.lease)
    this.lease = setTimeout(() => this.stop(), LEASE_MS)
    if (!this.bonjour) this.start()
    if (this.deaf) throw new ParlorError('unavailable', t('cannot_listen'))
    return [...this.heard.values()].map(({ found }) => found)
  }

  stop(): void {
    clearTimeout(this.lease)
    clearInterval(this.rounds)
    this.browser?.stop()
    this.bonjour?.destroy()
    this.browser = this.bonjour = null
    this.deaf = false
    this.heard.clear()
  }

  private start(): void {
    const bonjour = (this.bonjour = new Bonjour())
    const { mdns } = (bonjour as unknown as { server: { mdns: EventEmitter } }).server
    mdns.on('error', (error: Error) => {
      this.deaf = true
      log.warn(error, 'Could not listen for nearby servers')
    })
    // The library reads packets within this call, and a stranger's must not bring the app down.
    const emit = mdns.emit.bind(mdns)
    mdns.emit = (...event: Parameters<typeof emit>): boolean => {
      try {
        return emit(...event)
      } catch {
        return false
      }
    }
    this.ask(bonjour)
    this.rounds = setInterval(() => this.ask(bonjour), ROUND_MS)
  }

  /** A browser reports each server once and keeps it for hours, so each round gets a new one. */
  private ask(bonjour: Bonjour): void {
    const { heard } = this
    for (const [key, { at }] of heard) if (performance.now() - at > FORGET_MS) heard.delete(key)
    const subnets = Object.values(networkInterfaces())
      .flat()
      .flatMap((one) => (one?.cidr && !one.internal ? [one.cidr] : []))

    this.browser?.stop()
    const browser = (this.browser = bonjour.find({ type: SERVICE_TYPE }))
    browser.on('down', ({ fqdn }) => heard.delete(fqdn))
    browser.on('up', (service) => {
      if (browser.services.length > 2 * MOST_NEARBY) browser.stop()
      const found = readAnnouncement(service, subnets)
      if (found && (heard.has(service.fqdn) || heard.size < MOST_NEARBY)) {
        heard.set(service.fqdn, { found, at: performance.now() })
      }
    })
  }
}
