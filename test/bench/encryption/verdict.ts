import { epochOf } from '../../../protocol/crypto/statements'
import type { Message } from '../../../protocol/messages'
import { toMessage } from '../../../server/features/messages/rows'
import { until, type Machine } from './machine'
import { readRecord, type Said } from './record'
import type { World } from './world'

const PAGE = 200

export interface Reading {
  /** Messages and reactions that an entitled device showed as they were written. */
  read: number
  /** Rightly not shown. */
  withheld: number
  /** From before its user last left that group, and no present member still has the key. */
  waiting_from_earlier_stay: number
}

async function shownBy({ client }: Machine, channelId: string, most: number): Promise<Message[]> {
  const all: Message[] = []
  for (let before = Infinity; all.length < most && before > 1;) {
    const { messages } = await client.history.page(channelId, Math.min(PAGE, most), before)
    all.push(...messages)
    before = messages[0]?.seq ?? 0
  }
  return all
}

function isAsWritten({ written, edits }: World, { id, text, author_id }: Message): boolean {
  const edit = edits.get(id)
  if (edit?.texts.includes(text)) return true
  return !edit?.sure && written.get(text)?.by.userId === author_id
}

/** Throws at the first message that is not shown as it should be. */
async function judge(
  world: World,
  said: Said,
  machine: Machine,
  channelId: string,
  most: number,
): Promise<Reading> {
  const { userId, client } = machine
  const reading: Reading = { read: 0, withheld: 0, waiting_from_earlier_stay: 0 }
  const absences = said.channels.get(channelId)?.filter(({ audience }) => !audience[userId])
  const stayFrom = absences?.at(-1)?.number ?? 0
  const rows = await world.store.read(({ db }) =>
    db
      .selectFrom('messages')
      .selectAll()
      .where('channel_id', '=', channelId)
      .orderBy('seq', 'desc')
      .limit(Math.min(most, 1e9))
      .execute(),
  )
  const shown = new Map((await shownBy(machine, channelId, most)).map((one) => [one.id, one]))

  for (const { id, seq, sealed, sealed_reactions = {} } of rows.map(toMessage)) {
    if (!sealed) continue
    const seen = shown.get(id)
    const fail = (fault: string): never => {
      throw new Error(`${machine.name}, message ${seq} of ${channelId}: ${fault}`)
    }
    if (!seen) return fail('missing')
    const { audience, number } = said.envelopes.get(sealed) ?? fail('not on record')
    if (!seen.withheld) {
      if (!audience[userId]) fail('shown to someone who was no member')
      if (!isAsWritten(world, seen)) fail(`shown as “${seen.text}”`)
      reading.read++
    } else if (audience[userId] !== client.view.me.identity) {
      if (seen.withheld !== 'earlier') fail(`“${seen.withheld}”, though it is from before`)
      reading.withheld++
    } else if (
      seen.withheld === 'waiting' &&
      number < stayFrom &&
      !isHeld(world, channelId, sealed)
    ) {
      reading.waiting_from_earlier_stay++
    } else fail(seen.withheld)

    for (const [reactor, envelope] of Object.entries(sealed_reactions)) {
      const entry = said.envelopes.get(envelope) ?? fail('a reaction is not on record')
      const due = entry.audience[userId] === client.view.me.identity && entry.number > stayFrom
      if (!due || seen.withheld) continue
      if (!seen.reactions?.[0]?.user_ids.includes(reactor)) fail('a reaction is missing')
      reading.read++
    }
  }
  return reading
}

function isHeld({ signedIn }: World, channelId: string, sealed: string): boolean {
  return signedIn.some(
    ({ plugged, client, keyring }) =>
      plugged &&
      client.view.memberships[channelId] &&
      keyring.conversations.get(channelId)?.ledger.epochs.get(epochOf(sealed))?.key,
  )
}

/** Keys may still be on their way, so a fault counts only if it lasts. */
export async function checkReading(
  world: World,
  machines: Machine[],
  latest = Infinity,
): Promise<Reading> {
  const total: Reading = { read: 0, withheld: 0, waiting_from_earlier_stay: 0 }
  let said = await readRecord(world.store)
  for (const machine of machines) {
    for (const place of world.places) {
      if (!(await world.membersOf(place)).includes(machine.userId)) continue
      let fault: unknown
      const reads = async (): Promise<boolean> => {
        if (fault) said = await readRecord(world.store)
        for (const one of world.signedIn) if (one.plugged) await one.acceptWarnings()
        const reading = await judge(world, said, machine, place.id, latest).catch(
          (error: unknown) => void (fault = error),
        )
        if (!reading) return false
        for (const name of Object.keys(total) as (keyof Reading)[]) total[name] += reading[name]
        return true
      }
      await until('all is read', reads).catch((error: unknown) => {
        throw fault ?? error
      })
    }
  }
  return total
}

/** Whatever the outbox took is on the server, once. Gives the number of messages. */
export async function checkDelivery({ store, written }: World): Promise<number> {
  const rows = await store.read(({ db }) =>
    db.selectFrom('messages').select('client_id').where('client_id', 'is not', null).execute(),
  )
  const stored = new Set(rows.map(({ client_id }) => client_id))
  if (stored.size !== rows.length) throw new Error('A message was stored twice')
  for (const [text, { owed, client_id }] of written) {
    if (owed && !stored.has(client_id)) throw new Error(`“${text}” was lost`)
  }
  return rows.length
}
