import { expect, it, vi } from 'vitest'

vi.stubGlobal('navigator', { userAgent: 'X11; Linux' })
const { intentOf } = await import('../../renderer/shell/shortcuts')

it.each([
  [{ key: 'k', ctrlKey: true }, 'switcher'],
  [{ key: 'л', code: 'KeyK', ctrlKey: true }, 'switcher'],
  [{ key: 'M', ctrlKey: true, shiftKey: true }, 'toggle_mute'],
  [{ key: 'ArrowUp', code: 'ArrowUp', altKey: true }, 'step_conversation'],
  [{ key: 'k' }, undefined],
  [{ key: 'f', ctrlKey: true, altKey: true }, undefined],
  [{ key: 'ArrowUp', code: 'ArrowUp', altKey: true, metaKey: true }, undefined],
  [{ key: 'k', ctrlKey: true, isComposing: true }, undefined],
  [{}, undefined],
])('reads %o in a browser as %s', (event, name) => {
  expect(intentOf(event)?.name).toBe(name)
})
