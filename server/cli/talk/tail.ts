import type { Bot, Heard } from '../../../sdk/index'
import { chooseAccess, withBot, type AccessFlags } from './access'
import { warn } from './exit'
import { plainLine, plainLines } from './plain-text'

export interface TailFlags extends AccessFlags {
  lines: number
  follow?: boolean
  json?: boolean
}

function placeOf({ channel }: Heard, bot: Bot): string {
  if (channel.kind !== 'dm') return `#${channel.name}`
  const otherId = channel.member_ids.find((id) => id !== bot.me.id) ?? bot.me.id
  return `@${bot.users.find(({ id }) => id === otherId)?.username ?? otherId}`
}

function asText(message: Heard, place: string): string {
  const { created_at, author, author_id, action, notice, text, files = [] } = message
  const time = new Date(created_at).toISOString().replace(/\.\d+/, '')
  const name = author?.username ?? author_id
  const who = notice ? '--' : action ? `* ${name}` : `<${name}>`
  const attached = files.map((file) => plainLine(`[file: ${file.name}]`))
  return [plainLine(`${time} ${place} ${who}`), plainLines(text), ...attached]
    .filter(Boolean)
    .join(' ')
}

function asJson({ author, channel: _channel, ...message }: Heard, channel: string): string {
  return plainLine(JSON.stringify({ ...message, author: author?.username, channel }))
}

export function tail(places: string[], flags: TailFlags): Promise<void> {
  return withBot(chooseAccess(flags), async (bot) => {
    if (bot.me.scope?.permissions.includes('view') === false) {
      throw new Error('This token may not read messages.')
    }
    const joined = bot.channels.filter(({ member_ids }) => member_ids.includes(bot.me.id))
    const named = await Promise.all(places.map((place) => bot.channel(place)))
    const ids = new Set((named.length > 0 ? named : joined).map(({ id }) => id))
    const print = (message: Heard): void =>
      void process.stdout.write(
        `${(flags.json ? asJson : asText)(message, placeOf(message, bot))}\n`,
      )

    const history: Heard[] = []
    for (const id of ids) history.push(...(await bot.history(id, flags.lines)))
    history.sort((a, b) => a.created_at - b.created_at)
    history.slice(Math.max(0, history.length - flags.lines)).forEach(print)
    if (!flags.follow) return

    // The timeline starts from the moment of connecting, so it can overlap the history.
    const seen = new Map(history.map(({ channel_id, seq }) => [channel_id, seq]))
    bot.on('timeline', (message) => {
      const wanted = named.length === 0 || ids.has(message.channel_id)
      const fresh = message.seq > (seen.get(message.channel_id) ?? 0)
      if (wanted && fresh && !message.deleted) print(message)
    })
    bot.on('offline', ({ message }) => warn(`warning: ${message} Trying again.`))
    const cause = await bot.closed
    if (cause) throw cause
  })
}
