import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { runInNewContext } from 'node:vm'
import { expect, it, onTestFinished } from 'vitest'
import { SITE_EXAMPLE, TOPIC_EXAMPLE } from '../../renderer/devices/examples'
import { connect, type Bot, type ConnectOptions } from '../../sdk/index'
import { PASSWORD, startTestServer, temporaryFolder, type Person } from '../support/server'
import { cableTo } from './cable'

async function scene(options = {}) {
  const server = await startTestServer(options)
  const ada = await server.join('Ada', 'owner')
  const robin = await server.join('Robin')
  await robin.close()
  const cable = await cableTo(server.running.port)
  const start = async (more: Partial<ConnectOptions> = {}) => {
    const bot = await connect({ server: cable.url, token: robin.token, ...more })
    onTestFinished(() => bot.close())
    return bot
  }
  const said = async () =>
    (await ada.request('message.list', { channel_id: ada.general, limit: 1000 })).messages
      .filter(({ author_id, notice }) => author_id === robin.id && !notice)
      .map(({ text }) => text)
  return { server, ada, robin, cable, start, said }
}

async function botToken(owner: Person, username: string, permissions?: ['send']) {
  await owner.request('auth.confirm', { password: PASSWORD })
  const bot_id = (await owner.request('bot.create', { username })).bot.user.id
  return (await owner.request('token.create', { bot_id, name: 'test', permissions })).secret
}

function listen(bot: Bot) {
  const heard: string[] = []
  bot.on('message', ({ text }) => heard.push(text))
  return heard
}

it('hears others, answers them, finds channels by name, and makes no keys', async () => {
  const { ada, robin, start } = await scene()
  await ada.say('before it came')
  const bot = await start()
  const root = await ada.say('before it listened')
  const heard = listen(bot)
  bot.on('message', (one) => bot.reply(one, `${one.author!.username} in ${one.channel.name}`))
  const asked = await ada.say('in a thread', ada.general, { thread_id: root.id })
  const { message } = await ada.next('message.created', (e) => e.message.reply_to?.id === asked.id)
  expect(message).toMatchObject({ text: 'Ada in general', in_thread: { id: root.id } })
  expect(heard).toEqual(['before it listened', 'in a thread'])

  const created = new Promise((resolve) => bot.on('channel.created', resolve))
  const { channel } = await ada.request('channel.create', { name: 'Café' })
  expect(await created).toMatchObject({ channel: { id: channel.id } })
  expect((await bot.send('#CAFÉ', 'joined')).channel_id).toBe(channel.id)
  const direct = await bot.send('@ada', 'psst')
  expect((await bot.history('@Ada')).map(({ id }) => id)).toEqual([direct.id])
  await expect(bot.send('nowhere', 'x')).rejects.toMatchObject({ code: 'not_found' })
  await expect(bot.send('general', ' ')).rejects.toMatchObject({ code: 'invalid_request' })
  const { users } = await bot.request('user.list')
  expect(users.find(({ id }) => id === robin.id)).not.toHaveProperty('identity')
})

it('rejects a bad token and a missing server at once, and can wait for the server', async () => {
  const { cable, start } = await scene()
  for (const token of ['wrong', '', undefined, 'x'.repeat(500)]) {
    await expect(start({ token, wait: true })).rejects.toMatchObject({ code: 'unauthenticated' })
  }
  cable.unplug()
  const waiting = start({ wait: true })
  await expect(start()).rejects.toMatchObject({ code: 'offline' })
  cable.plugged = true
  expect((await waiting).online).toBe(true)
})

it('loses and doubles nothing, though an acknowledgement is lost and catch-up falls short', async () => {
  const { ada, robin, cable, start, said } = await scene({
    rateLimit: false,
    limits: { catch_up_messages: 3 },
  })
  const bot = await start()
  const heard = listen(bot)
  await ada.say('live')
  await expect.poll(() => heard).toEqual(['live'])

  cable.deaf = true
  const sent = [bot.send('general', 'one'), bot.send('general', 'two')]
  await ada.next('message.created', ({ message }) => message.text === 'one')
  cable.unplug()
  const missed = Array.from({ length: 250 }, (_, index) => `missed ${index}`)
  await Promise.all(missed.map((text) => ada.say(text)))
  await ada.say('direct', (await ada.request('dm.open', { user_id: robin.id })).channel.id)
  cable.plugged = true

  expect((await Promise.all(sent)).map(({ text }) => text)).toEqual(['one', 'two'])
  await ada.say('after')
  await expect.poll(() => heard.length).toBe(253)
  expect(heard.filter((text) => text !== 'direct')).toEqual(['live', ...missed, 'after'])
  expect(await said()).toEqual(['one', 'two'])
})

it('catches up and sends its outbox after a restart, given a folder', async () => {
  const { ada, cable, start, said } = await scene()
  const folder = temporaryFolder()
  const first = await start({ folder })
  await expect(start({ folder })).rejects.toThrow(/another program is using it/)
  const early = listen(first)
  await ada.say('heard')
  await expect.poll(() => early).toEqual(['heard'])
  cable.unplug()
  await expect.poll(() => first.online).toBe(false)
  const files = [{ name: 'a.txt', bytes: Buffer.from('abc') }]
  const unsent = expect(first.send('general', { text: 'kept', files })).rejects.toThrow(/closed/)
  await first.close()
  await unsent
  await ada.say('missed')

  cable.plugged = true
  await expect(start({ folder, token: ada.token })).rejects.toThrow(/another account/)
  const heard = listen(await start({ folder }))
  await expect.poll(said).toEqual(['kept'])
  expect(heard).toEqual(['missed'])
})

it('offers commands, answers aloud or in private, and declares them anew', async () => {
  const { server, ada, cable, start } = await scene()
  const bot = await start({ token: await botToken(ada, 'Dice') })
  const errors: string[] = []
  bot.on('error', ({ message }) => errors.push(message))
  await Promise.all([
    bot.command('/Roll [sides]', 'Roll a die', ({ text }) => `rolled ${text}`),
    bot.command('peek', 'Look', ({ whisper }) => whisper('for you')),
    bot.command('break', 'Fail', () => Promise.reject(new Error('a secret'))),
  ])
  await expect(bot.command('no!', '', () => '')).rejects.toMatchObject({ code: 'invalid_request' })

  await server.running.services.store.write(({ db }) => db.deleteFrom('commands').execute())
  cable.unplug()
  cable.plugged = true
  const channel_id = ada.general
  const offered = async () => (await ada.request('command.list', { channel_id })).commands
  await expect
    .poll(offered)
    .toMatchObject([{ name: 'break' }, { name: 'peek' }, { name: 'roll', usage: '[sides]' }])

  const thread_id = (await ada.say('root')).id
  await ada.request('command.invoke', { channel_id, thread_id, name: 'roll', text: '20' })
  const rolled = await ada.next('message.created', ({ message }) => message.text === 'rolled 20')
  expect(rolled.message.in_thread?.id).toBe(thread_id)
  for (const [name, text] of [
    ['peek', 'for you'],
    ['break', '/break failed.'],
  ]) {
    await ada.request('command.invoke', { channel_id, name: name! })
    expect(await ada.next('command.answered')).toMatchObject({ text })
  }
  await expect.poll(() => errors).toEqual(['a secret'])
})

it('sends with a token that may not read', async () => {
  const { ada, start } = await scene()
  const bot = await start({ token: await botToken(ada, 'Siren', ['send']) })
  expect(await bot.send('general', 'fire')).toMatchObject({ channel_id: ada.general })
})

it('sends and fetches files, and goes on after a refusal', async () => {
  const { start } = await scene({ limits: { quota_bytes: 1000 } })
  const bot = await start()
  const path = join(temporaryFolder(), 'Dot.PNG')
  writeFileSync(path, Buffer.from([0, 255, 13, 10]))
  const large = { name: 'large', bytes: new Uint8Array(2000) }
  await expect(bot.send('general', { files: [large] })).rejects.toMatchObject({
    failure: { limit: 'quota_bytes' },
  })
  await expect(bot.send('general', { files: [`${path}.no`] })).rejects.toThrow(/cannot be read/)
  const { files } = await bot.send('general', { files: [path] })
  expect(files).toMatchObject([{ name: 'Dot.PNG', type: 'image/png', size: 4 }])
  expect([...(await bot.download(files![0]!))]).toEqual([0, 255, 13, 10])
})

it('outlives a listener that throws, and closes when its token is revoked', async () => {
  const { ada, robin, start } = await scene()
  const bot = await start()
  const errors: string[] = []
  bot.on('error', ({ message }) => errors.push(message))
  bot.on('message', ({ text }) => Promise.reject(new Error(text)))
  await ada.say('one')
  await ada.say('two')
  await expect.poll(() => errors).toEqual(['one', 'two'])
  await ada.request('user.kick', { user_id: robin.id })
  expect(await bot.closed).toMatchObject({ code: 'unauthenticated' })
  await expect(bot.send('general', 'late')).rejects.toMatchObject({ code: 'unauthenticated' })
})

it('refuses to write in an encrypted conversation, and goes on', async () => {
  const { robin, server, start } = await scene()
  const app = await server.signIn('Robin')
  const group = { name: 'Us', user_ids: [], encrypted: true }
  const { channel } = await app.request('group.create', group)
  const bot = await start()
  for (const content of ['psst', { files: [{ name: 'a', bytes: Buffer.from('a') }] }])
    await expect(bot.send(channel, content)).rejects.toMatchObject({ code: 'encryption_required' })
  expect((await bot.send('general', 'aloud')).author_id).toBe(robin.id)
})

it('runs the examples of the devices’ manual and of their empty screens', async () => {
  const { ada, cable, start } = await scene()
  const token = await botToken(ada, 'Shed')
  const printed: unknown[][] = []
  const given = {
    bot: await start({ token }),
    connect: start,
    process: { env: { PARLOR_SERVER: cable.url, PARLOR_TOKEN: token } },
    console: { log: (...words: unknown[]) => printed.push(words) },
  }
  const run = (code: string) =>
    runInNewContext(`(async () => {${code.replace(/^import .*/, '')}})()`, { ...given })
  const manual = readFileSync(new URL('../../docs/devices.md', import.meta.url), 'utf8')
  for (const [, code] of manual.matchAll(/```js\n(.*?)```/gs)) await run(code)

  await run(TOPIC_EXAMPLE)
  await expect.poll(() => printed).toEqual([['doors', 'open', 'Shed']])
  const answer = await fetch(`${cable.url}/api/v1/messages`, {
    method: 'POST',
    headers: {
      authorization: `Bearer ${token}`,
      'content-type': 'application/x-www-form-urlencoded',
    },
    body: /-d '(.*?)'/s.exec(manual)![1],
  })
  expect(await answer.json()).toMatchObject({ payload: { fate: { state: 'acknowledged' } } })
  expect(printed[1]).toEqual(['Turning to', 45])
  await given.bot.close()
  await run(SITE_EXAMPLE)
  await expect.poll(() => printed[2]).toMatchObject([{ type: 'hello' }])
})
