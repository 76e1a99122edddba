import { shallowRef, type HTMLAttributes } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Category } from '../../protocol/categories'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { attempt } from '../ui/toasts'
import { spotAt, type Shelf } from './arrangement'
import './dragging.css'

type Handlers = HTMLAttributes & { 'data-drop'?: Edge }
type Edge = 'before' | 'after'
type Dragged = { channel: Channel } | { category: Category }

export interface Dragging {
  /** For a channel's row. */
  channel: (shelf: Shelf, channel: Channel) => Handlers
  /** For the heading by which a category is dragged. A channel dropped on it goes first. */
  heading: (shelf: Shelf) => Handlers
  /** For all that a category covers, where another category can be dropped. */
  section: (shelf: Shelf) => Handlers
}

/** Arranges channels and categories by drag and drop. Each function gives what to bind to an element. */
export function useDragging(account: () => AccountView, enabled: () => boolean): Dragging {
  let dragged: Dragged | null = null
  const aim = shallowRef<{ key: string; edge: Edge } | null>(null)

  function end(): void {
    dragged = null
    aim.value = null
  }

  function source(what: Dragged): Handlers {
    function onDragstart(event: DragEvent): void {
      event.stopPropagation()
      dragged = what
      // Some browsers start no drag without data. Text would be pasted where it is dropped.
      event.dataTransfer?.setData('application/x-parlor-arrangement', 'move')
      if (event.dataTransfer) event.dataTransfer.effectAllowed = 'move'
    }
    return { draggable: true, onDragstart, onDragend: end }
  }

  /** `landing` gives the work of a drop, or nothing if what is dragged does not belong here. */
  function target(
    key: string,
    landing: (what: Dragged, edge: Edge) => (() => Promise<unknown>) | undefined,
    only?: Edge,
  ): Handlers {
    function claim(event: DragEvent): { edge: Edge; work: () => Promise<unknown> } | null {
      const { top, height } = (event.currentTarget as HTMLElement).getBoundingClientRect()
      const edge = only ?? (event.clientY < top + height / 2 ? 'before' : 'after')
      const work = dragged && landing(dragged, edge)
      if (!work) return null
      event.preventDefault()
      event.stopPropagation()
      return { edge, work }
    }
    function hover(event: DragEvent): void {
      const edge = claim(event)?.edge
      if (edge && (aim.value?.key !== key || aim.value.edge !== edge)) aim.value = { key, edge }
    }
    return {
      'data-drop': aim.value?.key === key ? aim.value.edge : undefined,
      onDragenter: hover,
      onDragover: hover,
      onDragleave({ currentTarget, relatedTarget }) {
        const within = (currentTarget as Node).contains(relatedTarget as Node | null)
        if (!within && aim.value?.key === key) aim.value = null
      },
      onDrop(event) {
        const work = claim(event)?.work
        if (!work) return
        end()
        attempt(work())
      },
    }
  }

  function place(what: Dragged, shelf: Shelf, index: number): (() => Promise<unknown>) | undefined {
    if (!('channel' in what)) return undefined
    const params = { channel_id: what.channel.id, ...spotAt(shelf, index, what.channel) }
    return () => request(account().id, 'channel.move', params)
  }

  function channel(shelf: Shelf, one: Channel): Handlers {
    if (!enabled()) return {}
    return {
      ...source({ channel: one }),
      ...target(`channel ${one.id}`, (what, edge) =>
        place(what, shelf, shelf.channels.indexOf(one) + Number(edge === 'after')),
      ),
    }
  }

  function heading(shelf: Shelf): Handlers {
    if (!enabled()) return {}
    const { category } = shelf
    return {
      ...(category && source({ category })),
      ...target(`heading ${category?.id}`, (what) => place(what, shelf, 0), 'after'),
    }
  }

  function section({ category }: Shelf): Handlers {
    if (!enabled() || !category) return {}
    return target(`section ${category.id}`, (what, edge) => {
      if (!('category' in what) || what.category.id === category.id) return undefined
      const category_id = what.category.id
      const others = account().categories.filter(({ id }) => id !== category_id)
      const index = others.findIndex(({ id }) => id === category.id) + Number(edge === 'after')
      const before_id = others[index]?.id ?? null
      return () => request(account().id, 'category.move', { category_id, before_id })
    })
  }

  return { channel, heading, section }
}
