import { expect, it, onTestFinished, vi } from 'vitest'
import { effectScope, ref } from 'vue'
import { useAnswers } from '../../renderer/ui/answers'

function start() {
  vi.useFakeTimers()
  const scope = effectScope()
  onTestFinished(() => (scope.stop(), void vi.useRealTimers()))
  const question = ref(null)
  const asked = []
  const fetchPage = (after) =>
    new Promise((resolve, reject) => asked.push({ text: question.value, after, resolve, reject }))
  const answers = scope.run(() => useAnswers(() => question.value, fetchPage))
  const type = (text, pause = 1000) => ((question.value = text), vi.advanceTimersByTimeAsync(pause))
  return { answers, asked, type, settle: () => vi.advanceTimersByTimeAsync(0) }
}

it('asks once the typing pauses, and drops a late answer to an earlier question', async () => {
  const { answers, asked, type, settle } = start()
  await type('t', 50)
  await type('te')
  await type('tea')
  expect(asked.map(({ text }) => text)).toEqual(['te', 'tea'])
  asked[1].resolve({ of: 'tea', next: null })
  asked[0].resolve({ of: 'te', next: null })
  await settle()
  expect(answers).toMatchObject({ pages: [{ of: 'tea' }], awaited: null })
})

it('keeps its pages when the next one fails, and goes on from there', async () => {
  const { answers, asked, type, settle } = start()
  await type('tea')
  asked[0].resolve({ next: 'second' })
  await settle()
  void answers.more()
  asked[1].reject(new Error('Too fast.'))
  await settle()
  expect(answers).toMatchObject({ pages: [{}], failure: { message: 'Too fast.' } })
  void answers.more()
  expect(asked[2].after).toBe('second')
  await type(null)
  asked[2].resolve({ next: null })
  await settle()
  expect(answers).toMatchObject({ pages: [], failure: null, awaited: null })
})
