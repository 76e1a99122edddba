import type { Door, Kit, OpenChannel } from '../kit'
import { ChannelTalk } from './channel'
import { TrackerTalk } from './tracker'
import { RequestFramer } from './wire'

const manner = { framer: () => new RequestFramer(), largestFrame: 128 * 1024 }

export async function start(kit: Kit): Promise<void> {
  const doors = new Map<string, { channel: OpenChannel; door: Door }>()
  const listed = (): (OpenChannel & { port: number })[] =>
    [...doors.values()].map(({ channel, door }) => ({ ...channel, port: door.port }))
  const own = await kit.listenTcp({
    ...manner,
    accept: (peer, ip) => new TrackerTalk(kit, peer, ip, listed),
  })

  const freePort = (): number => {
    let port = own.port + 1
    while (listed().some((channel) => channel.port === port)) port++
    return port
  }
  await kit.watchOpenChannels(async (channels) => {
    for (const [id, { door }] of doors) {
      if (channels.some((channel) => channel.id === id)) continue
      doors.delete(id)
      await door.close()
    }
    for (const channel of channels) {
      const label = `#${channel.name}`
      const door =
        doors.get(channel.id)?.door ??
        (await kit.listenTcp(
          { ...manner, accept: (peer) => new ChannelTalk(peer, channel.id) },
          { label, port: freePort() },
        ))
      door.relabel(label)
      doors.set(channel.id, { channel, door })
    }
  })
}
