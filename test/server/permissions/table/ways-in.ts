import { randomUUID } from 'node:crypto'
import { SignJWT } from 'jose'
import { ADMINS, ALL_BUT_BANNED, ANYONE, FULL_ACCOUNTS, MEMBERS, OWNER, type Table } from '../rules'
import type { Scene } from '../scene'

const secret = 'a secret of at least thirty-two characters'
const arrival = { flow: 'none', return_code: '123456' }

function terms({ name }: Scene) {
  return {
    kind: 'token',
    name: 'Shop',
    issuer: name(),
    audience: 'club',
    algorithm: 'HS256',
    secret,
  } as const
}

/** An issuer that knows the actor, or someone else in place of one without a full account. */
async function linked(scene: Scene) {
  const { cast, owner, account, afterwards } = scene
  const { id: way_id, issuer } = (await owner.request('way_in.save', terms(scene))).way
  afterwards(() => cast.write(({ db }) => db.deleteFrom('ways_in').execute()))
  const identity = { way_id, subject: 'u1', user_id: (await account()).id, label: 'u1' }
  await cast.write(({ db }) =>
    db
      .insertInto('identities')
      .values({ ...identity, traits: '[]', role_ids: '[]', issued_at: 0 })
      .execute(),
  )
  const token = await new SignJWT({ iss: issuer, aud: 'club', sub: 'u1', iat: 0 })
    .setExpirationTime('1h')
    .setProtectedHeader({ alg: 'HS256' })
    .sign(Buffer.from(secret))
  return { way_id, token }
}

export const table: Table = {
  'auth.guest': {
    who: ANYONE,
    async given({ owner }) {
      const { invite } = await owner.request('invite.create', { role: 'guest' })
      return { client_id: randomUUID(), invite: invite.code }
    },
    spends: true,
  },
  'auth.token': { who: ALL_BUT_BANNED, given: linked, spends: true },
  'oidc.start': { who: ANYONE, given: () => ({ way_id: 'none' }), reaches: 'not_found' },
  'oidc.return': { who: ANYONE, given: () => ({ query: '?state=none' }), reaches: 'code_expired' },
  'oidc.finish': { who: ANYONE, given: () => arrival, reaches: 'code_expired' },
  'identity.start': {
    who: FULL_ACCOUNTS,
    given: () => ({ way_id: 'none', purpose: 'confirm' }),
    reaches: 'conflict',
  },
  'identity.finish': { who: FULL_ACCOUNTS, given: () => arrival, reaches: 'code_expired' },
  'identity.accept': { who: ANYONE, given: () => ({ ticket: 'none' }), reaches: 'code_expired' },
  'member.subjects': { who: ADMINS, given: ({ owner }) => ({ user_ids: [owner.id] }) },
  'identity.unlink': { who: MEMBERS, given: linked, confirmed: true },
  'way_in.list': { who: OWNER },
  'way_in.delete': { who: OWNER, given: linked, confirmed: true },
  'way_in.save': { who: OWNER, given: terms, confirmed: true },
}
