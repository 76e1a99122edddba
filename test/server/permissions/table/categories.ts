import { ADMINS, type Table } from '../rules'
import type { Scene } from '../scene'

async function category({ owner, name }: Scene) {
  const { id } = (await owner.request('category.create', { name: name() })).category
  return { category_id: id, before_id: null }
}

export const table: Table = {
  'category.create': { who: ADMINS, given: ({ name }) => ({ name: name() }) },
  'category.rename': {
    who: ADMINS,
    given: async (scene) => ({ ...(await category(scene)), name: scene.name() }),
  },
  'category.move': { who: ADMINS, given: category },
  'category.delete': { who: ADMINS, given: category },
  'channel.move': {
    who: ADMINS,
    given: async (scene) => ({ ...(await category(scene)), ...scene.room }),
  },
}
