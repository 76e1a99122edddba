import { expect, it, vi } from 'vitest'
import { Keystrokes, withControl } from '../../renderer/terminal/keystrokes'

it('sends a long paste in order, in pieces that split no character', async () => {
  const sent: string[] = []
  const keystrokes = new Keystrokes((piece) => Promise.resolve(sent.push(piece)), vi.fn())
  const paste = `a${'😀'.repeat(3000)}`
  keystrokes.add(paste)
  keystrokes.add(withControl('c'))
  await expect.poll(() => sent.join('')).toBe(`${paste}\x03`)
  expect(sent.map((piece) => /\p{Surrogate}/u.test(piece))).toEqual([false, false])
})

it('does not send the end of a command whose beginning was refused', async () => {
  const [send, failed] = [vi.fn().mockRejectedValueOnce(new Error('offline')), vi.fn()]
  const keystrokes = new Keystrokes(send, failed)
  keystrokes.add('echo ')
  keystrokes.add('exit\r')
  await vi.waitFor(() => expect(failed).toHaveBeenCalled())
  keystrokes.add('a')
  expect(send.mock.calls).toEqual([['echo '], ['a']])
})
