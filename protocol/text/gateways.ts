export interface GatewayKind {
  /** The one that its own clients expect, where they expect any. */
  port: number
  transport: 'websocket' | 'tcp'
  /** Where a client dials. `{channel}` stands for the name of an open channel. */
  path: string
  /** Its clients send a password or a token of an account. */
  secrets: boolean
  /** Its clients can come in without an account. */
  guests: boolean
}

const members = { transport: 'websocket', secrets: true, guests: false } as const
const guests = { transport: 'websocket', secrets: false, guests: true } as const

export const GATEWAYS = {
  socketchat: { ...members, transport: 'tcp', port: 6969, path: '' },
  sockchat: { ...members, port: 6770, path: '/' },
  originchats: { ...members, port: 5613, path: '/' },
  venueless: { ...members, guests: true, port: 8375, path: '/ws/world/parlor/' },
  snek: { ...members, port: 8081, path: '/rpc.ws' },
  room: { ...guests, port: 4200, path: '/ws/{channel}' },
  skynet: { ...guests, port: 4567, path: '/connect' },
  tracker: { ...guests, transport: 'tcp', port: 22236, path: '' },
  sockscape: { ...members, port: 5050, path: '/' },
  ticktalk: { ...members, port: 7280, path: '/' },
  signalr: { ...members, port: 5232, path: '/chat' },
  hub: { ...members, guests: true, port: 7281, path: '/' },
} satisfies Record<string, GatewayKind>

export type GatewayName = keyof typeof GATEWAYS

export const GATEWAY_NAMES = Object.keys(GATEWAYS) as GatewayName[]

/** Among a gateway's origins, it lets in the pages of every site. */
export const ANY_ORIGIN = '*'
