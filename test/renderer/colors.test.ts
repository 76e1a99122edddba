import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { readableShades } from '../../renderer/ui/colors'

const tokens = readFileSync('renderer/design/tokens.css', 'utf8')
const [light, dark] = tokens
  .split('@media (prefers-color-scheme: dark)')
  .map((theme) =>
    [...theme.matchAll(/--(?:sidebar|surface|raised|\w+-soft): (#\w{6})/g)].map(
      ([, color]) => color,
    ),
  )

function contrast(...colors) {
  const [low, high] = colors
    .map((color) =>
      [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => {
        const value = Buffer.from(color.slice(1), 'hex')[index] / 255
        return sum + weight * (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4)
      }, 0.05),
    )
    .sort((a, b) => a - b)
  return high / low
}

it('keeps any colour readable on every background of both themes', () => {
  const colors = fc
    .integer({ min: 0, max: 0xffffff })
    .map((n) => `#${n.toString(16).padStart(6, '0')}`)
  expect(Math.min(light.length, dark.length)).toBeGreaterThan(3)
  fc.assert(
    fc.property(colors, (color) => {
      const { onLight, onDark } = readableShades(color)
      for (const behind of light) expect(contrast(onLight, behind)).toBeGreaterThan(4.5)
      for (const behind of dark) expect(contrast(onDark, behind)).toBeGreaterThan(4.5)
    }),
    { seed: 1 },
  )
})

it('leaves a colour alone where it can be read already', () => {
  expect(readableShades('#102080').onLight).toBe('#102080')
  expect(readableShades('#ffe080').onDark).toBe('#ffe080')
})
