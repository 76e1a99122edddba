import { computed, reactive, type ComputedRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Role } from '../../protocol/roles'
import type { Permission } from '../../protocol/text/permissions'
import { Refusal, request } from '../bridge/commands'
import { useEdits } from '../ui/edits'
import { freeRank, ownRank } from './standing'
import { t } from './words'

export interface RoleDraft {
  form: { name: string; rank: string; badge: string; color: string | null }
  permissions: ComputedRef<string[]>
  grant: (permission: Permission, granted: boolean) => void
  /** Where the rank that is typed would stand, or why it cannot be had. */
  placing: ComputedRef<{ fits: boolean; text: string }>
  changed: ComputedRef<boolean>
  reset: () => void
  save: () => Promise<Role>
}

/** A role that is being changed or made. It holds only what was edited, so that saving undoes nobody's work. */
export function useRoleDraft(account: () => AccountView, role: () => Role | undefined): RoleDraft {
  const suggestedRank = freeRank(account().roles, ownRank(account())) ?? 1
  const edits = useEdits(() => ({
    name: role()?.name ?? '',
    rank: String(role()?.rank ?? suggestedRank),
    badge: role()?.badge ?? '',
    color: role()?.color ?? null,
  }))
  const { form } = edits

  const switched = reactive(new Map<string, boolean>())
  const saved = computed(() => role()?.permissions ?? [])
  const permissions = computed(() =>
    [...new Set([...saved.value, ...switched.keys()])].filter((one) => switched.get(one) ?? true),
  )
  const regranted = computed(() =>
    [...switched].some(([one, on]) => saved.value.includes(one) !== on),
  )
  const changed = computed(() => regranted.value || Object.keys(edits.changes()).length > 0)

  const placing = computed(() => {
    const rank = Number(form.rank)
    const most = ownRank(account()) - 1
    if (rank !== role()?.rank && !(Number.isInteger(rank) && rank >= 1 && rank <= most))
      return { fits: false, text: t('rankRange', { most }) }
    const others = account().roles.filter(({ id }) => id !== role()?.id)
    const same = others.find((one) => one.rank === rank)
    if (same) return { fits: false, text: t('rankTaken', { name: same.name }) }
    const higher = others.findLast((one) => one.rank > rank)?.name ?? ''
    const lower = others.find((one) => one.rank < rank)?.name
    const text = lower ? t('rankBetween', { lower, higher }) : t('rankLowest', { higher })
    return { fits: true, text }
  })

  function reset(): void {
    edits.reset()
    switched.clear()
  }

  async function save(): Promise<Role> {
    const { fits, text: message } = placing.value
    if (!fits) throw new Refusal({ code: 'invalid_request', field: 'rank', message })
    const terms = {
      name: form.name,
      rank: Number(form.rank),
      color: form.color,
      badge: form.badge.trim() || null,
      permissions: permissions.value as Permission[],
    }
    const role_id = role()?.id
    if (!role_id) return (await request(account().id, 'role.create', terms)).role

    const edited = [...Object.keys(edits.changes()), ...(regranted.value ? ['permissions'] : [])]
    const changes = Object.fromEntries(
      Object.entries(terms).filter(([key]) => edited.includes(key)),
    )
    const { role: stored } = await request(account().id, 'role.update', { role_id, ...changes })
    // The server tidies text, which would otherwise still count as changed.
    Object.assign(form, { name: stored.name, rank: String(stored.rank), badge: stored.badge ?? '' })
    switched.clear()
    return stored
  }

  return {
    form,
    permissions,
    grant: (permission, granted) => void switched.set(permission, granted),
    placing,
    changed,
    reset,
    save,
  }
}
