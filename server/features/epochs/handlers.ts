import { z } from 'zod'
import { fingerprint } from '../../../protocol/crypto/keys'
import { readDeclaration } from '../../../protocol/crypto/statements'
import type { Epoch } from '../../../protocol/epochs'
import { ParlorError } from '../../../protocol/errors'
import { standingOf } from '../../dispatch/actor'
import { reads, writes } from '../../dispatch/handler'
import { channelMembers } from '../../dispatch/permissions'
import type { Db } from '../../store/tables'
import { describeChannel } from '../channels/channels'
import { addMember } from '../channels/members'
import { requireHeard } from '../channels/reach'
import { announceKeys } from '../keys/holders'
import { requireUser } from '../users/users'
import { keyedMembers } from './access'
import { encryptChannel, findKeyless } from './encrypting'
import { checkDevices, latestEpoch, rosterOf, staleEpoch } from './roster'
import { sharingHandlers } from './sharing-handlers'

const EPOCHS_PER_PAGE = 8

async function claimPackage(db: Db, deviceId: string): Promise<{ text: string; left: number }> {
  const stock = await db
    .selectFrom('key_packages')
    .selectAll()
    .where('device_id', '=', deviceId)
    .orderBy('id')
    .execute()
  if (stock[0]) {
    await db.deleteFrom('key_packages').where('id', '=', stock[0].id).execute()
    return { text: stock[0].package, left: stock.length - 1 }
  }
  const device = db
    .selectFrom('device_keys')
    .select('last_resort')
    .where('device_id', '=', deviceId)
  return { text: (await device.executeTakeFirstOrThrow()).last_resort!, left: 0 }
}

/** A device whose keys were replaced while it worked must not make an epoch for its former self. */
async function requireSigner(charter: string, channelId: string, holderId: string): Promise<void> {
  const signed = await readDeclaration(charter, 'charter', z.object({ channel_id: z.string() }))
  if (signed?.content.channel_id !== channelId) {
    throw new ParlorError('invalid_request', 'That is no signed charter for this conversation.', {
      field: 'charter',
    })
  }
  if (signed.by.id !== holderId) throw staleEpoch()
}

export const epochHandlers = [
  ...sharingHandlers,

  writes(
    'channel.encrypt',
    channelMembers,
    async (request) => {
      const { db, channel: row } = request
      await requireHeard(request, 'send')
      if (row.kind !== 'dm' && row.kind !== 'group') {
        throw new ParlorError(
          'invalid_request',
          'Only direct conversations and groups can be encrypted.',
          {
            field: 'channel_id',
          },
        )
      }
      const channel = await describeChannel(db, row)
      if (row.encrypted_seq !== null) return { channel }
      const keyless = await findKeyless(db, channel.member_ids)
      if (keyless)
        throw new ParlorError('conflict', `${keyless} has no device that can encrypt yet.`)
      return { channel: await encryptChannel(request, row) }
    },
    'changes_per_second',
  ),

  reads('epoch.list', keyedMembers, async ({ db, actor, channel, params, services }) => {
    await services.allowances.spend('history_characters_per_second', actor.id)
    const all = db.selectFrom('epochs').where('channel_id', '=', channel.id)
    const known = await all
      .select('number')
      .where('id', '=', params.after ?? '')
      .executeTakeFirst()
    const rows = await all
      .selectAll()
      .where('number', '>', known?.number ?? 0)
      .orderBy('number')
      .limit(EPOCHS_PER_PAGE + 1)
      .execute()
    const epochs = rows
      .slice(0, EPOCHS_PER_PAGE)
      .map(({ charter, commit, welcome, welcomed_ids }): Epoch => {
        const welcomed = (JSON.parse(welcomed_ids) as string[]).includes(actor.id)
        return { charter, commit, welcome: welcomed ? welcome : null }
      })
    await services.allowances.charge(
      'history_characters_per_second',
      actor.id,
      JSON.stringify(epochs).length,
    )
    const { member_ids } = await describeChannel(db, channel)
    return { epochs, more: rows.length > EPOCHS_PER_PAGE, member_ids }
  }),

  reads('epoch.roster', keyedMembers, async ({ db, channel, params }) => {
    const { id, people } = await rosterOf(db, channel.id, params.add_user_id)
    const latest = await latestEpoch(db, channel.id)
    return {
      roster_id: id,
      epoch_id: latest?.id ?? null,
      current: latest?.roster_id === id,
      people: people.map(({ user_id, identity, recovery, devices }) => ({
        user_id,
        identity,
        recovery,
        certificates: devices.map(({ certificate }) => certificate),
      })),
    }
  }),

  writes(
    'epoch.claim',
    keyedMembers,
    async (request) => {
      const { db, channel, params, services } = request
      await requireHeard(request, 'send')
      const wanted = new Set(params.holder_ids)
      const packages: Record<string, string> = {}
      const { people } = await rosterOf(db, channel.id, params.add_user_id)
      checkDevices(people, services.limits.encrypted_devices)
      for (const { user_id, devices } of people) {
        for (const { device_id, holder_id } of devices.filter((one) => wanted.has(one.holder_id))) {
          const { text, left } = await claimPackage(db, device_id)
          packages[holder_id] = text
          if (left === Math.floor(services.limits.key_packages / 2)) announceKeys(request, user_id)
        }
      }
      return { packages }
    },
    'commits_per_minute',
  ),

  writes(
    'epoch.commit',
    keyedMembers,
    async (request) => {
      const { db, emit, channel: row, params, holderId, services } = request
      const { channel_id, add_user_id, charter, commit, welcome, roster_id } = params
      await requireHeard(request, 'send')
      const latest = await latestEpoch(db, channel_id)
      const roster = await rosterOf(db, channel_id, add_user_id)
      if (params.previous !== (latest?.id ?? null) || roster_id !== roster.id) throw staleEpoch()
      checkDevices(roster.people, services.limits.encrypted_devices)
      await requireSigner(charter, channel_id, holderId)

      const id = fingerprint(charter)
      const number = (latest?.number ?? 0) + 1
      const welcomed_ids = JSON.stringify(params.welcomed_ids)
      const stored = await db
        .insertInto('epochs')
        .values({ channel_id, number, id, roster_id, charter, commit, welcome, welcomed_ids })
        .onConflict((conflict) => conflict.doNothing())
        .returning('id')
        .executeTakeFirst()
      if (!stored) throw staleEpoch()
      await db
        .updateTable('epochs')
        .set({ commit: null, welcome: null, welcomed_ids: '[]' })
        .where((old) => old.and({ channel_id, number: number - services.limits.epochs_followed }))
        .execute()
      const escrow = roster.people.flatMap(({ user_id, recovery_id }) => {
        const given = params.escrow.find(({ holder_id }) => holder_id === recovery_id)
        return given ? [{ ...given, channel_id, epoch_id: id, user_id }] : []
      })
      if (escrow.length > 0) await db.insertInto('epoch_keys').values(escrow).execute()

      const channel = add_user_id
        ? await addMember(request, await standingOf(db, await requireUser(db, add_user_id)))
        : await describeChannel(db, row)
      emit(
        { kind: 'channel', channelId: channel_id },
        { type: 'epoch.created', payload: { channel_id, epoch_id: id } },
      )
      return { channel }
    },
    'commits_per_minute',
  ),
]
