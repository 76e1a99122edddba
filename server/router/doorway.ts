import { kindOfAddress } from '../../protocol/addresses'
import { isLoopback } from '../../protocol/links'
import {
  outsideHost,
  type Findings,
  type Port,
  type RouterState,
  type Survey,
} from '../../protocol/router'
import type { RunningServer } from '../server'
import { Leases } from './leases'
import { realNetwork } from './network'
import { answersStun, isUdpPortHeld, whoAnswers } from './probes'

/** How people reach a hosted server: the router's ports, and the address that links carry. */
export class Doorway {
  private readonly leases: Leases
  private chosen: string | null = null
  private mapped: string | null = null
  private checking: Promise<Findings> | null = null

  constructor(
    private readonly server: RunningServer,
    changed: (router: RouterState) => void,
  ) {
    const ports: Port[] = [
      { use: 'chat', protocol: 'TCP', port: server.port },
      { use: 'relay', protocol: 'UDP', port: server.port },
      { use: 'voice', protocol: 'UDP', port: server.mediaPort },
    ]
    this.leases = new Leases(ports, realNetwork, (router) => {
      this.mapped = outsideHost(router)
      this.chooseHost(this.chosen)
      changed(router)
    })
  }

  chooseHost(host: string | null): void {
    this.chosen = host
    this.server.services.links.host = host ?? this.mapped
  }

  mapPorts(enabled: boolean): void {
    if (enabled && !isLoopback(new URL(this.server.boundUrl).hostname)) this.leases.start()
    else void this.leases.stop()
  }

  check(): Promise<Findings> {
    return (this.checking ??= this.gather().finally(() => (this.checking = null)))
  }

  close(): Promise<void> {
    return this.leases.stop()
  }

  private async gather(): Promise<Findings> {
    const { port, mediaPort, pin } = this.server
    const [here, relay_answers, voice_open, router] = await Promise.all([
      whoAnswers('127.0.0.1', port, pin),
      answersStun('127.0.0.1', port),
      isUdpPortHeld(mediaPort),
      this.leases.survey(),
    ])
    const host = this.chosen ?? publicAddress(router)
    const outside = host ? { host, answer: await whoAnswers(host, port, pin) } : null
    const listening = here === 'own'
    return { port, media_port: mediaPort, listening, relay_answers, voice_open, router, outside }
  }
}

/** A router cannot send the check to a private network, or to this computer's own services. */
function publicAddress(router: Survey): string | null {
  if (router.state === 'direct') return router.own
  const outside = router.state === 'found' ? router.outside : null
  return outside && kindOfAddress(outside) === 'public' ? outside : null
}
