import { defineStore } from 'pinia'
import { shallowReactive } from 'vue'
import { onPush, useApp } from '../bridge/app'
import { draftKey } from '../composer/drafts'
import { isEncrypted } from '../encryption/standing'
import type { Note } from './invocation'

export interface Answer extends Note {
  invocationId: string
}

/** Bots' private answers by draft key. They wait for a writer who has left, and go with the page. */
export const useBotAnswers = defineStore('bot answers', () => {
  const answers = shallowReactive(new Map<string, Answer>())

  onPush((push) => {
    if (push.type !== 'passing' || push.event.type !== 'command.answered') return
    const { invocation_id, channel_id, thread_id, bot_id, text } = push.event.payload
    const account = useApp().account(push.account_id)
    // No bot is in one, so these would be the server's words.
    if (account && isEncrypted(account, channel_id)) return
    const key = draftKey(push.account_id, channel_id, thread_id)
    const earlier = answers.get(key)
    answers.set(key, {
      invocationId: invocation_id,
      botId: bot_id,
      text: earlier?.invocationId === invocation_id ? `${earlier.text}\n\n${text}` : text,
    })
  })

  return {
    read: (key: string): Answer | undefined => answers.get(key),
    dismiss: (key: string): void => void answers.delete(key),
  }
})
