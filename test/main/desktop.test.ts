import { describe, expect, it } from 'vitest'
import { autostartEntry } from '../../main/desktop/desktop-entry'
import { wordNotice } from '../../main/desktop/notices'
import { guestsOnline, summarise } from '../../main/desktop/summary'
import { readLinkHost } from '../../main/hosting/link-host'
import { placeWindow } from '../../main/window/bounds'

const account = {
  id: 'a',
  hosted: true,
  status: { state: 'online' },
  server: { name: 'Book Club' },
  me: { id: 'ann' },
  users: { ann: { username: 'Ann' }, bo: { username: 'Bo' } },
  presence: { ann: 'online', bo: 'online' },
  channels: { g: { kind: 'public', name: 'general' }, d: { kind: 'dm', name: '' } },
  memberships: { g: { unread: 2 }, d: { unread: 1 } },
  call: { state: 'idle' },
}
const settings = { notifications: 'all', notification_text: true }
const news = (channel_id, count = 1, more = {}) => ({
  count,
  latest: { channel_id, author_id: 'bo', text: 'Tea?', created_at: 1, ...more },
})

describe('a notification', () => {
  it('names the author, and the channel unless it is direct', () => {
    expect(wordNotice(account, [news('g')], settings)).toEqual({
      channel_id: 'g',
      title: 'Bo in #general',
      body: 'Tea?',
    })
    expect(wordNotice(account, [news('d')], settings).title).toBe('Bo')
  })

  it('sums up what a reconnect brought, and opens the newest', () => {
    expect(wordNotice(account, [news('g', 4), news('d', 1, { created_at: 2 })], settings)).toEqual({
      channel_id: 'd',
      title: '5 new messages on Book Club',
      body: 'Bo and #general',
    })
  })

  it('follows the settings', () => {
    const word = (change) => wordNotice(account, [news('g')], { ...settings, ...change })
    expect(word({ notification_text: false }).body).toBe('New message')
    expect(word({ notifications: 'direct' })).toBeNull()
    expect(word({ notifications: 'none' })).toBeNull()
  })

  it('shortens a long text between characters', () => {
    const { body } = wordNotice(account, [news('d', 1, { text: '😀'.repeat(500) })], settings)
    expect(body).toBe(`${'😀'.repeat(199)}…`)
  })
})

describe('the tray', () => {
  it('adds up unread messages over servers', () => {
    expect(summarise([account, account], 'running')).toMatchObject({
      icon: 'unread',
      unread: 6,
      headline: '6 unread messages',
      hosting: 'Hosting a server',
    })
  })

  it('shows a call before anything else, and offline only when every server is', () => {
    const quiet = { ...account, memberships: {} }
    const away = { ...quiet, status: { state: 'offline' } }
    const ringing = { ...account, call: { state: 'incoming', peer_id: 'bo' } }
    expect(summarise([ringing], 'off')).toMatchObject({ icon: 'call', call: { peer: 'Bo' } })
    expect(summarise([away], 'off').icon).toBe('offline')
    expect(summarise([away, quiet], 'off').icon).toBe('idle')
  })

  it('knows who depends on the hosted server', () => {
    expect(guestsOnline([account])).toEqual(['Bo'])
    expect(guestsOnline([{ ...account, hosted: false }])).toEqual([])
  })
})

it('centres the window when its display is gone', () => {
  const laptop = { x: 0, y: 0, width: 1440, height: 900 }
  const saved = { x: 1600, y: 100, width: 900, height: 600 }
  expect(placeWindow(saved, [laptop, { ...laptop, x: 1440 }])).toEqual(saved)
  expect(placeWindow(saved, [laptop])).not.toHaveProperty('x')
})

it('keeps an awkward path whole in the autostart file', () => {
  expect(autostartEntry(['/opt/My "100%" $HOME/parlor', '--hidden'])).toContain(
    String.raw`Exec="/opt/My \\"100%%\\" \\$HOME/parlor" "--hidden"`,
  )
})

it('reads the address for invites as people type it', () => {
  expect(readLinkHost(' https://Chat.Example.org/ ')).toBe('chat.example.org')
  expect(readLinkHost('2001:db8::1')).toBe('[2001:db8::1]')
  expect(readLinkHost('  ')).toBeNull()
  for (const bad of ['example.org:80', 'example.org/x', 'two words', 'a@b']) {
    expect(() => readLinkHost(bad)).toThrow(/host name or an IP address alone/)
  }
})
