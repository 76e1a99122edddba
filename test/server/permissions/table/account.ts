import { URI } from 'otpauth'
import { expect } from 'vitest'
import { outcome } from '../../../support/community'
import { ADMINS, FULL_ACCOUNTS, READERS, type Table } from '../rules'
import type { Scene } from '../scene'

/** A guest has no second step, and is given any code. */
async function begun({ me, afterwards }: Scene) {
  if (me.snapshot.me.role === 'guest') return { code: '123456' }
  afterwards(() => outcome(me, 'totp.disable'))
  return { code: URI.parse((await me.request('totp.begin')).uri).generate() }
}

async function enabled(scene: Scene) {
  await outcome(scene.me, 'totp.enable', await begun(scene))
  return {}
}

/** The packing must not run on into the next call. */
function awaitingExport({ me, afterwards }: Scene) {
  const state = async () => (await me.request('account.export_status')).state
  afterwards(() => expect.poll(state, { interval: 5 }).not.toBe('working'))
  return {}
}

export const table: Table = {
  'account.security': { who: READERS },
  'totp.begin': { who: FULL_ACCOUNTS, confirmed: true },
  'totp.enable': { who: FULL_ACCOUNTS, given: begun },
  'totp.renew_codes': { who: FULL_ACCOUNTS, given: enabled, confirmed: true },
  'totp.disable': { who: FULL_ACCOUNTS, given: enabled, confirmed: true },
  'account.export': { who: READERS, given: awaitingExport },
  'account.export_status': { who: READERS },
  'account.delete': { who: READERS, reaches: { owner: 'conflict' }, confirmed: true, spends: true },
  'member.delete': { who: ADMINS, given: ({ newcomer }) => newcomer(), confirmed: true },
}
