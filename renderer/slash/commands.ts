import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { fold } from '../../protocol/text/fold'
import { request, send } from '../bridge/commands'
import { directWith } from '../channels/conversations'
import { COMMAND_KEY } from '../composer/keys'
import { channelIds } from '../markup/names'
import { nameOf, presenceOf, shownName } from '../people/directory'
import { allowed } from '../people/roles'
import { composePoll } from '../polls/editing'
import { useNavigation } from '../shell/navigation'
import { formatList } from '../ui/wording'
import { toggleAway } from './away'
import { COMMAND_NAMES, isCommandName, type CommandName } from './line'
import { findRecipient } from './recipient'
import { t } from './words'

interface NoteRow {
  label: string
  detail: string
}

export interface Note {
  text: string
  rows?: NoteRow[]
  failed?: true
}

export interface Invocation {
  account: AccountView
  channel: Channel
  argument: string
  /** Sends an action from the composer, with its reply and its files. */
  act: (text: string) => void
}

const NAMES_LISTED = 50

export function describeCommand(name: CommandName): NoteRow {
  return { label: t(`${name}_usage`), detail: t(`${name}_help`) }
}

function me({ argument, act }: Invocation): null {
  if (!argument) throw new Error(t('me_empty'))
  act(argument)
  return null
}

async function msg({ account, argument }: Invocation): Promise<Note | null> {
  const [firstWord] = argument.replace(/^@\s*/, '').split(/\s/, 1)
  if (!firstWord) throw new Error(t('msg_empty'))
  const found = findRecipient(argument, Object.values(account.users))
  if (!found) throw new Error(t('msg_nobody', { name: firstWord, at: '@' }))
  if (!found.text)
    return useNavigation()
      .openDirect(account.id, found.id)
      .then(() => null)
  const direct =
    directWith(account, found.id) ??
    (await request(account.id, 'dm.open', { user_id: found.id })).channel
  await send('outbox.send', { account_id: account.id, channel_id: direct.id, text: found.text })
  return { text: t('msg_sent', { name: nameOf(account, found.id) }) }
}

async function nick({ account, channel, argument }: Invocation): Promise<Note> {
  const name = argument || null
  if (channel.kind !== 'group') {
    const changed = await request(account.id, 'profile.update', { display_name: name })
    return { text: t('name_set', { name: shownName(changed.me) }) }
  }
  const member = { channel_id: channel.id, user_id: account.me.id }
  await request(account.id, 'group.nickname', { ...member, nickname: name })
  return { text: name ? t('nickname_set', { name }) : t('nickname_cleared') }
}

async function afk({ account, argument }: Invocation): Promise<Note> {
  return { text: t((await toggleAway(account, argument)) ? 'away' : 'back') }
}

function who({ account, channel }: Invocation): Note {
  if (account.status.state !== 'online') throw new Error(t('who_offline'))
  const here = channel.member_ids.filter((id) => presenceOf(account, id) !== 'offline')
  const rows = (['online', 'away', 'dnd'] as const).flatMap((presence) => {
    const names = here
      .filter((id) => presenceOf(account, id) === presence)
      .map((id) => nameOf(account, id, channel))
      .sort(new Intl.Collator().compare)
    const count = names.splice(NAMES_LISTED).length
    if (count) names.push(t('who_more', { count }))
    return names.length ? { label: t(`who_${presence}`), detail: formatList(names) } : []
  })
  return { text: t('who', { count: here.length, total: channel.member_ids.length }), rows }
}

async function join({ account, argument }: Invocation): Promise<null> {
  const name = argument.replace(/^#\s*/, '')
  if (!name) throw new Error(t('join_empty'))
  const channel_id = channelIds(account).get(fold(name))
  if (!channel_id) throw new Error(t('join_unknown', { name }))
  if (!account.memberships[channel_id]) await request(account.id, 'channel.join', { channel_id })
  useNavigation().open(account.id, channel_id)
  return null
}

function poll({ account, channel, argument }: Invocation): null {
  if (channel.kind === 'dm') throw new Error(t('poll_direct'))
  if (!allowed(account, 'manage_channels', channel)) throw new Error(t('poll_forbidden'))
  if (!channel.polls_enabled) throw new Error(t('poll_off'))
  const [question, ...rest] = argument.split('|').map((part) => part.trim())
  const options = rest.filter(Boolean)
  const count = account.limits.poll_options
  if (options.length > count) throw new Error(t('poll_crowded', { count }))
  composePoll(account, channel, question, options)
  return null
}

async function stars({ account, channel, argument }: Invocation): Promise<null> {
  const effect = { channel_id: channel.id, effect: 'stars', text: argument } as const
  await request(account.id, 'effect.play', effect)
  return null
}

function help(): Note {
  const command = COMMAND_KEY
  const formatting = [
    { label: t('bold'), detail: t('shortcut', { command, key: 'B' }) },
    { label: t('italic'), detail: t('shortcut', { command, key: 'I' }) },
    { label: t('code'), detail: t('shortcut', { command, key: 'E' }) },
    { label: t('strike'), detail: t('shifted_shortcut', { command, key: 'X' }) },
    { label: t('spoiler'), detail: t('shifted_shortcut', { command, key: 'S' }) },
  ]
  return { text: t('help'), rows: [...COMMAND_NAMES.map(describeCommand), ...formatting] }
}

const COMMANDS = { me, msg, nick, afk, who, join, poll, stars, help }

/** Rejects with an error whose message tells the user what to do instead. */
export async function runCommand(name: string, invocation: Invocation): Promise<Note | null> {
  if (!isCommandName(name)) throw new Error(t('unknown', { name }))
  return COMMANDS[name](invocation)
}
