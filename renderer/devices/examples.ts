const CONNECT = `import { connect } from 'parlor/client'

const bot = await connect({
  server: process.env.PARLOR_SERVER,
  token: process.env.PARLOR_TOKEN,
})`

export const TOPIC_EXAMPLE = `${CONNECT}
const message = { topic: 'doors', data: 'open' }
await bot.request('topic.publish', message)
await bot.close()`

export const SITE_EXAMPLE = `${CONNECT}
bot.on('address.message', console.log)
await bot.request('site.announce', { site: 'shed' })
await bot.request('address.send', {
  to: { kind: 'site', site: 'shed' },
  type: 'hello',
})`
