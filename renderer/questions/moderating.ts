import { Ban, EyeOff, Trash2, Undo2 } from 'lucide-vue-next'
import type { Question } from '../../protocol/questions'
import { failureOf, request } from '../bridge/commands'
import { askFirst } from '../ui/confirm'
import type { MenuItem } from '../ui/menu'
import { attempt } from '../ui/toasts'
import { t } from './words'

export function moveQuestion(accountId: string, { id }: Question, state: Question['state']): void {
  attempt(request(accountId, 'question.update', { question_id: id, state }))
}

async function remove(accountId: string, questions: Question[], bar = false): Promise<void> {
  for (const { id } of questions) {
    await request(accountId, 'question.delete', { question_id: id, bar }).catch(
      (error: unknown) => {
        // Another moderator, or an earlier try, got there first.
        if (bar || failureOf(error).code !== 'not_found') throw error
      },
    )
  }
}

export function askToDelete(accountId: string, question: Question, bar = false): void {
  askFirst({
    title: t('delete_title'),
    text: t(bar ? 'bar_text' : 'delete_text', { text: question.text }),
    verb: t(bar ? 'bar' : 'delete'),
    work: () => remove(accountId, [question], bar),
  })
}

export function askToClear(accountId: string, answered: Question[]): void {
  askFirst({
    title: t('clear_title'),
    text: t('clear_text', { count: answered.length }),
    verb: t('clear_answered'),
    work: () => remove(accountId, answered),
  })
}

export function moderatorMenu(accountId: string, question: Question): MenuItem[] {
  const move = (state: Question['state']) => (): void => moveQuestion(accountId, question, state)
  const remove = (bar: boolean) => (): void => askToDelete(accountId, question, bar)
  const { state, mine } = question
  return [
    state === 'answered' && { label: t('reopen'), icon: Undo2, choose: move('shown') },
    state !== 'waiting' && { label: t('hide'), icon: EyeOff, choose: move('waiting') },
    { label: t('delete'), icon: Trash2, choose: remove(false) },
    !mine && { label: t('bar'), icon: Ban, choose: remove(true) },
  ].filter((item) => item !== false)
}
