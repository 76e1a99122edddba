import { inSteps, writes } from '../../dispatch/handler'
import { anyone, permitted } from '../../dispatch/permissions'
import { audit } from '../oversight/audit'
import { announceSettings, serverInfo } from './settings'

const SETTINGS = ['name', 'joining', 'guests', 'flood_protection', 'connections_per_user'] as const

export const settingsHandlers = [
  inSteps('ping', anyone, () => Promise.resolve({})),
  inSteps('echo', anyone, ({ params }) => Promise.resolve(params)),

  writes('server.update', permitted('manage_server'), async (request) => {
    const { db, actor, params, services } = request
    const before = await serverInfo(db, services.post)
    const changes = SETTINGS.flatMap((key) => {
      const value = params[key]
      return value === undefined || value === before[key] ? [] : [[key, value] as const]
    })
    if (changes.length > 0) {
      const guests = (params.guests ?? before.guests) ? 1 : 0
      await db
        .updateTable('server')
        .set({ ...params, guests })
        .execute()
      const details = Object.fromEntries(changes)
      await audit(request, actor.id, { action: 'server.update', details })
    }
    return { server: await announceSettings(request, services.post) }
  }),
]
