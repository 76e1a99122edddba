import { ParlorError } from '../../../protocol/errors'
import { requirePermission, type Actor } from '../../dispatch/actor'
import { writes } from '../../dispatch/handler'
import { channelViewers, permitted } from '../../dispatch/permissions'
import { newId } from '../../secrets'
import type { ChannelRow, Db } from '../../store/tables'
import { auditIn } from '../channels/audit'
import { publicOrJoined, updateChannel } from '../channels/channels'
import { requireProperChannel } from '../channels/restrictions'
import { audit } from '../oversight/audit'
import { checkCategoryName, readCategories, requireCategory, saveCategories } from './categories'
import { inOrder, positionsFor } from './order'

const arrangers = permitted('manage_channels')

/** Whoever arranges channels sees every public one. Other people's private ones stay as they are. */
async function channelsIn(db: Db, actor: Actor, categoryId: string | null): Promise<ChannelRow[]> {
  const rows = await publicOrJoined(db, actor.id)
    .selectAll()
    .where('kind', 'in', ['public', 'private'])
    .where('category_id', categoryId ? '=' : 'is', categoryId)
    .execute()
  return inOrder(rows)
}

export const categoryHandlers = [
  writes(
    'category.create',
    arrangers,
    async (request) => {
      const { db, actor, params, services } = request
      const all = await readCategories(db)
      const most = services.limits.categories
      if (all.length >= most) {
        throw new ParlorError(
          'limit_exceeded',
          `A server can have at most ${most} categories. Delete one first.`,
          { limit: 'categories' },
        )
      }
      checkCategoryName(all, params.name)
      const category = { id: newId(), name: params.name }
      await saveCategories(request, [...all, category])
      await audit(request, actor.id, {
        action: 'category.create',
        details: { category: category.name },
      })
      return { category }
    },
    'changes_per_second',
  ),

  writes(
    'category.rename',
    arrangers,
    async (request) => {
      const { db, actor, params } = request
      const { name } = params
      const all = await readCategories(db)
      const category = requireCategory(all, params.category_id)
      checkCategoryName(
        all.filter((one) => one !== category),
        name,
      )
      await saveCategories(
        request,
        all.map((one) => (one === category ? { ...one, name } : one)),
      )
      await audit(request, actor.id, {
        action: 'category.rename',
        details: { category: category.name, name },
      })
      return {}
    },
    'changes_per_second',
  ),

  writes(
    'category.move',
    arrangers,
    async (request) => {
      const { db, actor, params } = request
      const all = await readCategories(db)
      const category = requireCategory(all, params.category_id)
      const next = params.before_id ? requireCategory(all, params.before_id, 'before_id') : null
      if (next === category) return {}
      const order = all.filter((one) => one !== category)
      order.splice(next ? order.indexOf(next) : order.length, 0, category)
      await saveCategories(request, order)
      await audit(request, actor.id, {
        action: 'category.move',
        details: { category: category.name },
      })
      return {}
    },
    'changes_per_second',
  ),

  writes(
    'category.delete',
    arrangers,
    async (request) => {
      const { db, actor, params } = request
      const all = await readCategories(db)
      const category = requireCategory(all, params.category_id)
      const within = await db
        .selectFrom('channels')
        .selectAll()
        .where('category_id', '=', category.id)
        .execute()
      for (const row of within)
        await updateChannel(request, { ...row, category_id: null, position: null })
      await saveCategories(
        request,
        all.filter((one) => one !== category),
      )
      await audit(request, actor.id, {
        action: 'category.delete',
        details: { category: category.name },
      })
      return {}
    },
    'changes_per_second',
  ),

  writes(
    'channel.move',
    channelViewers,
    async (request) => {
      const { db, actor, channel, params } = request
      const { category_id, before_id } = params
      requirePermission(actor, 'manage_channels')
      requireProperChannel(channel)
      const category = category_id ? requireCategory(await readCategories(db), category_id) : null
      if (before_id === channel.id && category_id === channel.category_id) return {}

      const siblings = (await channelsIn(db, actor, category_id)).filter(
        ({ id }) => id !== channel.id,
      )
      const index = before_id ? siblings.findIndex(({ id }) => id === before_id) : siblings.length
      if (index < 0) {
        throw new ParlorError('not_found', 'The channel to stand before is not in that category.', {
          field: 'before_id',
        })
      }
      const positions = positionsFor(siblings, channel, index)
      for (const row of [...siblings, channel]) {
        const position = positions.get(row.id)
        if (position !== undefined) await updateChannel(request, { ...row, category_id, position })
      }
      await auditIn(request, {
        action: 'channel.move',
        details: { category: category?.name ?? null },
      })
      return {}
    },
    'changes_per_second',
  ),
]
