import { expect, it } from 'vitest'
import { Alerts } from '../../client/alerts/alerts'

function scene() {
  const [shown, asked, raised] = [new Map(), [], []]
  const notifier = {
    show: (key, content, click) => (shown.set(key, click), raised.push(content.body)),
    has: (key) => shown.has(key),
    withdraw: (key) => shown.delete(key),
  }
  const options = {
    settings: () => ({ notifications: 'all', notification_text: true }),
    attended: () => false,
    ask: (intent) => asked.push(intent),
  }
  return { alerts: new Alerts(options, notifier, { t: (key) => key }), shown, asked, raised }
}

it('tells of a waiting device once, and takes that back when it waits no longer', () => {
  const { alerts, shown, asked, raised } = scene()
  const waiting = (...requests) =>
    alerts.update('a', { patch: { encryption: { requests } }, messages: [] })
  waiting({ device_id: 'd', name: 'Laptop' })
  waiting({ device_id: 'd', name: 'Laptop' })
  expect(raised).toEqual(['device_waits_detail'])
  for (const click of shown.values()) click()
  expect(asked).toEqual([{ name: 'review_device', account_id: 'a', device_id: 'd' }])
  waiting()
  expect(shown.size).toBe(0)
})

it('says what it can of a message that is withheld', () => {
  const { alerts, raised } = scene()
  const account = {
    id: 'a',
    me: { id: 'ann' },
    users: {},
    channels: { d: { kind: 'dm', nicknames: {} } },
    memberships: { d: { notify: 'default' } },
    badges: {},
  }
  for (const withheld of ['waiting', 'earlier', 'forged'])
    alerts.news(account, [{ channel_id: 'd', author_id: 'bo', text: '', withheld }])
  expect(raised).toEqual(['encrypted_message', 'unverified_message'])
})
