import { computed, ref, type Ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Message } from '../../protocol/messages'
import { countCharacters } from '../../protocol/text/fold'
import { failureOf, request } from '../bridge/commands'
import { useAction, type Action } from '../ui/action'
import { t } from './words'

/** The timeline drops rows that are scrolled far away, and the editor with them. */
const unsaved = ref<{ messageId: string; text: string } | null>(null)

export interface Revising {
  text: Ref<string>
  left: Readonly<Ref<number>>
  saving: Action
  close: () => void
}

export function useRevising(
  account: () => AccountView,
  message: () => Message,
  done: () => void,
): Revising {
  const text = computed({
    get: () => (unsaved.value?.messageId === message().id ? unsaved.value : message()).text,
    set: (typed) => (unsaved.value = { messageId: message().id, text: typed }),
  })
  const left = computed(() => account().limits.message_characters - countCharacters(text.value))

  function close(): void {
    if (unsaved.value?.messageId === message().id) unsaved.value = null
    done()
  }

  const saving = useAction(async () => {
    if (text.value === message().text) return close()
    if (text.value.trim() === '' && !message().files?.length) throw new Error(t('edit_empty'))
    const change = { message_id: message().id, channel_id: message().channel_id, text: text.value }
    await request(account().id, 'message.edit', change).catch((error: unknown) => {
      throw new Error(t('edit_failed', { reason: failureOf(error).message }))
    })
    close()
  })

  return { text, left, saving, close }
}
