import { describe, expect, it } from 'vitest'
import { autostartEntry } from '../../main/desktop/desktop-entry'
import { wordNotice as wordWith } from '../../client/alerts/notices'
import { wording } from '../../main/desktop/words'
import { guestsOnline, summarise } from '../../main/desktop/summary'
import { readLinkHost } from '../../main/hosting/link-host'
import { placeWindow } from '../../main/window/bounds'

const wordNotice = (...facts) => wordWith(...facts, wording)

const account = {
  id: 'a',
  hosted: true,
  status: { state: 'online' },
  server: { name: 'Book Club' },
  me: { id: 'ann', availability: 'auto' },
  users: { ann: { username: 'Ann' }, bo: { username: 'Bo' } },
  presence: { ann: 'online', bo: 'online' },
  channels: {
    g: { kind: 'public', name: 'general', nicknames: {} },
    d: { kind: 'dm', name: '', nicknames: {} },
    trip: { kind: 'group', name: 'Trip', nicknames: { bo: 'Driver' } },
  },
  memberships: { g: { notify: 'default' }, d: { notify: 'default' }, trip: { notify: 'default' } },
  badges: { g: { unread: 2 }, d: { unread: 1 } },
  call: { state: 'idle' },
  seat: { state: 'idle' },
  rooms: {},
}
const undisturbed = { ...account, me: { id: 'ann', availability: 'dnd' } }
const settings = { notifications: 'all', notification_text: true }
const said = (channel_id, more = {}) => ({
  channel_id,
  author_id: 'bo',
  text: 'Tea?',
  created_at: 1,
  ...more,
})
const notice = (message, reader = account, change = {}) =>
  wordNotice(reader, [message], { ...settings, ...change })

describe('a notification', () => {
  it('names the author, and the conversation unless it is direct', () => {
    expect(notice(said('g'))).toEqual({ latest: said('g'), title: 'Bo in #general', body: 'Tea?' })
    expect(notice(said('d')).title).toBe('Bo')
  })

  it('prefers a nickname to a display name, and that to a username', () => {
    const named = { ...account, users: { bo: { username: 'Bo', display_name: 'Bo Berg' } } }
    expect(notice(said('trip'), named).title).toBe('Driver in Trip')
    expect(notice(said('d'), named).title).toBe('Bo Berg')
  })

  it('sums up what a reconnect brought, and opens the newest', () => {
    const latest = said('d', { created_at: 2 })
    expect(wordNotice(account, [said('g'), latest, said('g'), said('left')], settings)).toEqual({
      latest,
      title: '3 new messages on Book Club',
      body: 'Bo and #general',
    })
  })

  it('names four conversations and counts the rest', () => {
    const names = [...'abcdef']
    const busy = {
      ...account,
      channels: Object.fromEntries(names.map((name) => [name, { kind: 'public', name }])),
      memberships: Object.fromEntries(names.map((name) => [name, { notify: 'all' }])),
    }
    const { body } = wordNotice(
      busy,
      names.map((name) => said(name)),
      settings,
    )
    expect(body).toBe('#a, #b, #c, #d, and 2 more')
  })

  const kinds = {
    plain: said('g'),
    mention: said('g', { mentions: ['ann'] }),
    everyone: said('g', { mentions_everyone: true }),
    other: said('g', { mentions: ['cy'] }),
    thread: said('g', { in_thread: { id: 'root', seq: 1 } }),
    direct: said('d'),
    group: said('trip'),
  }
  const all = Object.keys(kinds)
  const heard = (reader, change) => all.filter((kind) => notice(kinds[kind], reader, change))

  it.each([
    ['default', 'all', all],
    ['default', 'direct', ['mention', 'everyone', 'thread', 'direct', 'group']],
    ['all', 'direct', all],
    ['mentions', 'all', ['mention', 'everyone']],
    ['none', 'all', []],
    ['all', 'none', []],
  ])('follows a conversation’s level %s under the setting %s', (notify, notifications, wanted) => {
    const memberships = { g: { notify }, d: { notify }, trip: { notify } }
    expect(heard({ ...account, memberships }, { notifications })).toEqual(wanted)
  })

  it('is withheld in a muted conversation, even for a mention', () => {
    expect(heard({ ...account, badges: { g: { muted: true } } })).toEqual(['direct', 'group'])
  })

  it('is withheld under do not disturb', () => {
    expect(heard(undisturbed)).toEqual([])
  })

  it('drops formatting, and gives no spoiler away', () => {
    const { body } = notice(said('d', { text: 'It was **really** ||the butler||' }))
    expect(body).toMatch(/^It was really \S/)
    expect(body).not.toContain('butler')
  })

  it('names the files of a message without text', () => {
    const files = [{ name: 'map.png' }, { name: 'voice.webm', voice: { duration_ms: 900 } }]
    expect(notice(said('d', { text: '', files })).body).toBe('map.png, Voice message')
    expect(notice(said('d', { files })).body).toBe('Tea?')
  })

  it('shows neither text nor file names if the settings say so', () => {
    const body = (more) => notice(said('d', more), account, { notification_text: false }).body
    expect(body({})).toBe('New message')
    expect(body({ text: '', files: [{ name: 'map.png' }] })).toBe('New message')
    expect(body({ call: { reason: 'timeout', duration_ms: null } })).toBe('Missed call')
  })

  it('shortens a long text between characters', () => {
    expect(notice(said('d', { text: '😀'.repeat(500) })).body).toBe(`${'😀'.repeat(199)}…`)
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
    const quiet = { ...account, badges: {} }
    const away = { ...quiet, status: { state: 'offline' } }
    const ringing = { ...account, call: { state: 'incoming', peer_id: 'bo' } }
    expect(summarise([ringing], 'off')).toMatchObject({ icon: 'call', call: { peer: 'Bo' } })
    expect(summarise([away], 'off').icon).toBe('offline')
    expect(summarise([away, quiet], 'off').icon).toBe('idle')
  })

  it('counts a seat as a call, and puts it before a group that rings', () => {
    const rung = { ...account, rooms: { trip: { channel_id: 'trip', ringing_ids: ['ann'] } } }
    const seated = { ...account, id: 'b', seat: { state: 'rejoining', channel_id: 'g' } }
    expect(summarise([rung], 'off').call).toMatchObject({ state: 'incoming', peer: 'Trip' })
    expect(summarise([{ ...rung, me: { id: 'bo' } }], 'off').call).toBeNull()
    expect(summarise([rung, seated], 'off').call).toMatchObject({
      account_id: 'b',
      state: 'connected',
    })
  })

  it('marks a call as quiet under do not disturb', () => {
    const call = { state: 'incoming', peer_id: 'bo' }
    expect(summarise([{ ...account, call }], 'off').call.quiet).toBe(false)
    expect(summarise([{ ...undisturbed, call }], 'off').call.quiet).toBe(true)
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
