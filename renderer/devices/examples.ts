const CONNECT = `import { connect } from 'parlor/client'

const { PARLOR_SERVER: server, PARLOR_TOKEN: token } = process.env
const bot = await connect({ server, token })`

export const TOPIC_EXAMPLE = `${CONNECT}
await bot.request('topic.publish', { topic: 'doors', data: 'open' })
await bot.close()`

export const SITE_EXAMPLE = `${CONNECT}
bot.on('address.message', console.log)
await bot.request('site.announce', { site: 'shed' })
const to = { kind: 'site', site: 'shed', component: 'lamp' }
await bot.request('address.send', { to, type: 'switch', data: true })`
