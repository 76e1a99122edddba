import { z } from 'zod'
import { limits } from '../../../protocol/limits'
import { taking, type Method } from './visit'
import { uid } from './wire'

const inChannel = { channel_uid: uid }

/** A channel's container is its terminal. */
export const containerMethods: Record<string, Method> = {
  get_container: taking(inChannel, async ({ session }, { channel_uid: channel_id }) => {
    const { terminal } = await session.request('terminal.get', { channel_id })
    const { name, cpus, memory_bytes, image, status, reason } = terminal
    return { name, cpus, memory: `${Math.round(memory_bytes / 1e6)}m`, image, status, reason }
  }),

  get_container_status: taking(
    inChannel,
    async ({ session }, { channel_uid: channel_id }) =>
      (await session.request('terminal.status', { channel_id })).status,
  ),

  start_container: taking(inChannel, async ({ session }, { channel_uid: channel_id }) => {
    await session.request('terminal.start', { channel_id })
    return true
  }),

  stop_container: taking(inChannel, async ({ session }, { channel_uid: channel_id }) => {
    await session.request('terminal.stop', { channel_id })
    return true
  }),

  write_container: taking(
    { ...inChannel, content: z.string(), timeout: z.number().min(0).default(3) },
    async ({ session }, { channel_uid: channel_id, content, timeout }) => {
      const typed = { content, timeout: Math.min(timeout, limits.terminal_wait_ms / 1000) }
      return (await session.request('terminal.write', { channel_id, ...typed })).output
    },
  ),
}
