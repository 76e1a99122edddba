import { inSteps, writes } from '../../dispatch/handler'
import { anyone, owner } from '../../dispatch/permissions'
import { announceSettings } from './settings'

export const settingsHandlers = [
  inSteps('ping', anyone, () => Promise.resolve({})),

  writes('server.update', owner, async (request) => {
    const { name, joining } = request.params
    if (name ?? joining) await request.db.updateTable('server').set({ name, joining }).execute()
    return { server: await announceSettings(request, request.services.post) }
  }),
]
