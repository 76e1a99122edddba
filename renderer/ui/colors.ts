type Rgb = number[]

/** These keep text at 4.5:1 or better on every background of their theme, tinted ones too. */
const BRIGHTEST_ON_LIGHT = 0.12
const DARKEST_ON_DARK = 0.42

function channelsOf(color: string): Rgb {
  return [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16) || 0)
}

function luminance(rgb: Rgb): number {
  const [red = 0, green = 0, blue = 0] = rgb.map((byte) => {
    const value = byte / 255
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4
  })
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue
}

function mixUntil(color: string, towards: number, enough: (luminance: number) => boolean): string {
  const start = channelsOf(color)
  let rgb = start
  for (let share = 0.02; !enough(luminance(rgb)); share += 0.02) {
    rgb = start.map((byte) => Math.round(byte + (towards - byte) * share))
  }
  return `#${rgb.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`
}

/** The shades nearest to a `#rrggbb` colour that can be read on light and on dark. */
export function readableShades(color: string): { onLight: string; onDark: string } {
  return {
    onLight: mixUntil(color, 0, (value) => value <= BRIGHTEST_ON_LIGHT),
    onDark: mixUntil(color, 255, (value) => value >= DARKEST_ON_DARK),
  }
}
