import { computed, shallowRef, watch, type Ref } from 'vue'
import type { Upload } from '../../client/view'
import type { Message } from '../../protocol/messages'
import { countCharacters } from '../../protocol/text/fold'
import { onPush } from '../bridge/app'
import { failureOf } from '../bridge/commands'
import { useAttachments } from '../files/attachments'
import { useBotAnswers } from '../slash/answers'
import { runCommand, type Note } from '../slash/commands'
import { readLine } from '../slash/line'
import { useCountdown } from './countdown'
import { draftKey, useDrafts } from './drafts'
import { usePace } from './pace'
import type { Place } from './place'
import { post } from './posting'
import { useTyping, type Typing } from './typing'
import { t } from './words'

export interface Composing {
  text: Ref<string>
  /** Characters, below zero when the text is too long. */
  left: Readonly<Ref<number>>
  sendable: Readonly<Ref<boolean>>
  /** The milliseconds for which slow mode holds the next message back. */
  wait: Readonly<Ref<number>>
  /** What the last command had to say, to this user alone. */
  note: Ref<Note | null>
  attachments: ReturnType<typeof useAttachments>
  typing: Typing
  submit: () => void
}

/** The draft of one conversation or thread, and its way out as a message or a command. */
export function useComposing(
  place: Place,
  replyTo: () => Message | undefined,
  sent: () => void,
): Composing {
  const { account, channel, thread } = place
  const key = draftKey(account().id, channel().id, thread?.id)
  const drafts = useDrafts()
  const attachments = useAttachments(account, key)
  const answers = useBotAnswers()
  const own = shallowRef<Note | null>(null)
  const note = computed({
    get: (): Note | null => (own.value?.failed ? own.value : (answers.read(key) ?? own.value)),
    set: (next) => {
      if (!own.value?.failed) answers.dismiss(key)
      own.value = next
    },
  })
  /** Who has written here since the last command. A quick bot's message overtakes the server's reply. */
  const writers = new Set<string>()
  onPush((push) => {
    if (push.type !== 'account_update' || push.account_id !== account().id) return
    for (const { channel_id, author_id } of push.messages)
      if (channel_id === channel().id) writers.add(author_id)
    if (writers.has(own.value?.awaitedId ?? '')) own.value = null
  })

  const text = computed({ get: () => drafts.read(key), set: (typed) => drafts.write(key, typed) })
  const typing = useTyping(place, text)
  const left = computed(() => account().limits.message_characters - countCharacters(text.value))
  const pace = usePace()
  const wait = useCountdown(() => pace.nextTurn(account(), channel()))
  const early = computed(() => {
    const line = wait.value > 0 && readLine(text.value)
    return line && (line.kind === 'text' || line.name === 'me')
  })
  const ready = computed(
    () => (text.value.trim() !== '' || attachments.items.length > 0) && left.value >= 0,
  )
  const sendable = computed(() => ready.value && !early.value)

  const kept: Note = { text: t('slow_kept'), failed: true }
  watch(early, () => note.value === kept && (note.value = null))

  function say(typed: string, words: { text: string; action?: true }): void {
    const quoted = replyTo()
    const message = {
      account_id: account().id,
      channel_id: channel().id,
      reply_to: quoted && { id: quoted.id, seq: quoted.seq },
      in_thread: thread && { id: thread.id, seq: thread.seq },
      ...words,
    }
    // Files take a while to become a message, and nobody is typing meanwhile.
    if (attachments.items.length > 0) typing.stop()
    else typing.finish()
    const restoreUploads = (uploads: Upload[]): void => attachments.restore(uploads)
    post(key, { typed, message, uploads: attachments.take(), restoreUploads })
    pace.sent(account(), channel())
    sent()
  }

  async function obey(typed: string, name: string, argument: string): Promise<void> {
    const act = (words: string): void => say(typed, { text: words, action: true })
    const addressed = /^\s*\/[\w-]+@/.test(typed)
    const here = { account: account(), channel: channel(), threadId: thread?.id }
    writers.clear()
    try {
      const outcome = await runCommand(name, { ...here, argument, addressed, act })
      own.value = writers.has(outcome?.awaitedId ?? '') ? null : outcome
    } catch (error) {
      drafts.restore(key, [typed])
      note.value = { text: failureOf(error).message, failed: true }
    }
  }

  function submit(): void {
    if (ready.value && early.value) note.value = kept
    if (!sendable.value) return
    const typed = text.value
    const line = readLine(typed)
    text.value = ''
    own.value = null
    answers.dismiss(key)
    if (line.kind === 'text') say(typed, { text: line.text })
    else void obey(typed, line.name, line.argument)
  }

  return { text, left, sendable, wait, note, attachments, typing, submit }
}
