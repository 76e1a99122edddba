import { shallowRef, type ShallowRef } from 'vue'
import type { Params } from '../../protocol/contract'
import type { Invite } from '../../protocol/invites'
import { Refusal, request, send } from '../bridge/commands'
import { toast } from '../ui/toasts'
import { t } from './words'

export interface Invites {
  invites: ShallowRef<Invite[]>
  load: () => Promise<void>
  create: (terms: Params<'invite.create'>) => Promise<Invite>
  revoke: (id: string) => Promise<void>
}

export function roleOf({ role = 'member' }: Pick<Invite, 'role'>): NonNullable<Invite['role']> {
  return role
}

/** A server's live invites, newest first. */
export function useInvites(accountId: string): Invites {
  const invites = shallowRef<Invite[]>([])

  async function load(): Promise<void> {
    invites.value = (await request(accountId, 'invite.list', { all: true })).invites
  }

  async function revoke(invite_id: string): Promise<void> {
    await request(accountId, 'invite.revoke', { invite_id })
    invites.value = invites.value.filter(({ id }) => id !== invite_id)
  }

  async function create(terms: Params<'invite.create'>): Promise<Invite> {
    const { invite } = await request(accountId, 'invite.create', terms)
    if (roleOf(invite) !== roleOf(terms)) {
      // An older server passes over the role, and its link would let people in as members.
      await revoke(invite.id)
      throw new Refusal({ code: 'unknown_method', message: t('needs_update') })
    }
    invites.value = [invite, ...invites.value]
    return invite
  }

  return { invites, load, create, revoke }
}

export async function copyLink(link: string): Promise<void> {
  await send('app.copy', { text: link })
  toast(t('copied'))
}
