import type { Channel } from '../../../protocol/channels'
import type { Params } from '../../../protocol/contract'
import { hasCode, toFailure } from '../../../protocol/errors'
import { deleteMessage } from './chat-commands'
import { Complaint, given, wording, type Call, type Command } from './command'
import { firstWord, spellChannel } from './wire'

function requireChannel(call: Call, name: string): Channel {
  const channel = call.screen.names.find(given(call, name))
  if (channel) return channel
  throw new Complaint('nochan', name)
}

function rankError(error: unknown): never {
  throw toFailure(error).field === 'min_rank' ? new Complaint('rankerr') : error
}

async function join(call: Call): Promise<void> {
  const { screen } = call
  const [name, password] = firstWord(call.rest)
  const channel = requireChannel(call, name)
  if (channel.id === screen.channel.id) throw new Complaint('samechan', name)
  const refused = wording({
    not_found: new Complaint('nochan', name),
    forbidden: new Complaint('ipchan', name),
    password_required: new Complaint('nopwchan', name),
    bad_credentials: new Complaint('ipwchan', name),
  })
  await screen.switchTo(await screen.session.enter(channel, password || undefined).catch(refused))
}

async function create(call: Call): Promise<void> {
  const { screen } = call
  const [first, rest] = firstWord(call.rest)
  const ranked = /^\d+$/.test(first)
  const name = given(call, ranked ? rest : call.rest)
    .trim()
    .replace(/ +/g, '_')
  if (spellChannel(name) !== name) throw new Complaint('inchan')
  const invalid = new Complaint('inchan')
  const { channel } = await screen.session
    .request('channel.create', { name, min_rank: ranked ? Number(first) : undefined })
    .catch(rankError)
    .catch(wording({ name_taken: new Complaint('nischan', name), invalid_request: invalid }))
  await screen.switchTo(channel)
  screen.inform('crchan', screen.nameOf(channel))
}

async function deleteChannel(call: Call): Promise<void> {
  const { screen } = call
  const channel = requireChannel(call, call.rest.trim().replace(/ +/g, '_'))
  const name = screen.nameOf(channel)
  await screen.session
    .request('channel.delete', { channel_id: channel.id })
    .catch(wording({ forbidden: new Complaint('ndchan', name) }))
  screen.inform('delchan', name)
}

async function update(
  { screen }: Call,
  changes: Pick<Params<'channel.update'>, 'password' | 'min_rank'>,
): Promise<void> {
  const { session, mirror, channel } = screen
  try {
    await session.request('channel.update', { channel_id: channel.id, ...changes }).catch(rankError)
  } catch (error) {
    // The command is theirs to use, but not on this channel.
    const fixed = hasCode(error, 'forbidden') && mirror.may('manage_channels', channel)
    throw fixed ? new Complaint('namchan', screen.nameOf(channel)) : error
  }
}

async function setPassword(call: Call): Promise<void> {
  await update(call, { password: call.rest || null })
  call.screen.inform('cpwdchan')
}

async function setRank(call: Call): Promise<void> {
  if (!/^\d+$/.test(call.rest.trim())) throw new Complaint('rankerr')
  await update(call, { min_rank: Number(call.rest) })
  call.screen.inform('cprivchan')
}

export const channelCommands: Command[] = [
  { names: ['join'], run: join },
  { names: ['create'], takes: 'create_channels', run: create },
  { names: ['delchan'], run: deleteChannel },
  {
    names: ['delete'],
    run: (call) => (/^\d+$/.test(call.rest.trim()) ? deleteMessage(call) : deleteChannel(call)),
  },
  { names: ['password', 'pwd'], run: setPassword },
  { names: ['rank', 'privilege', 'priv'], run: setRank },
]
