import { amber, svg } from './mark'

export const trayStates = ['idle', 'unread', 'call', 'offline'] as const
export type TrayState = (typeof trayStates)[number]

// The mark is redrawn on a grid of 22, so that its straight edges fall on whole pixels.
const bubble = 'M3 9a8 8 0 0 1 16 0v7a2 2 0 0 1-2 2H8.5l-4.3 3.2A.75.75 0 0 1 3 20.6Z'
const door = '<path d="M8 9.5a3 3 0 0 1 6 0V15H8Z"/>'
const bars = [
  [6, 8, 4],
  [10, 5, 10],
  [14, 7, 6],
]
  .map(([x, y, height]) => `<rect x="${x}" y="${y}" width="2" height="${height}" rx="1"/>`)
  .join('')

const dot = (radius: number, fill: string): string =>
  `<circle cx="17.5" cy="4.5" r="${radius}" fill="${fill}"/>`
const slash = (width: number, stroke: string): string =>
  `<path d="M2 2 20 20" stroke="${stroke}" stroke-width="${width}" stroke-linecap="round"/>`

/** States differ in shape as well as colour, for colour-blind eyes and for macOS's templates. */
export function trayIcon(state: TrayState, style: 'colour' | 'template'): string {
  const template = style === 'template'
  // Mid tones, since a panel may be light or dark and does not say which.
  const wall = { idle: '#2b9484', unread: '#2b9484', call: amber, offline: '#848c8a' }[state]
  const ink = (colour: string): string => (template ? '#000' : colour)

  const opening = { idle: door, unread: door, call: bars, offline: '' }[state]
  const light = state === 'call' ? '#16433d' : '#ffc566'
  const gap = { idle: '', call: '', unread: dot(5.5, '#000'), offline: slash(4.5, '#000') }[state]
  const overlay = {
    idle: '',
    call: '',
    unread: dot(4, ink('#f0524a')),
    offline: slash(1.8, ink(wall)),
  }[state]

  return svg(
    '0 0 22 22',
    `<mask id="cut"><rect width="22" height="22" fill="#fff"/>${template ? opening : ''}${gap}</mask>
    <g mask="url(#cut)">
      <path d="${bubble}" fill="${ink(wall)}"/>
      ${template ? '' : `<g fill="${light}">${opening}</g>`}
    </g>${overlay}`,
  )
}

/** The dot that Windows lays over the taskbar button. */
export const badge = svg(
  '0 0 16 16',
  '<circle cx="8" cy="8" r="6.25" fill="#f0524a" stroke="#fff" stroke-width="1.5"/>',
)
