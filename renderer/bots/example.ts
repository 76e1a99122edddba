/** A working bot for the server at this address. */
export function exampleBot(address: string): string {
  return `import { connect } from 'parlor/client'

const server = '${address}'
const bot = await connect({ server, token: process.env.PARLOR_TOKEN })

await bot.command('roll', 'Roll a die', () => String(1 + Math.floor(Math.random() * 6)))
bot.on('message', async (message) => {
  if (message.text === 'ping') await bot.reply(message, 'pong')
})
await bot.send('general', 'Hello! Try /roll, or say ping.')`
}

export function examplePost(url: string, selfSigned: boolean): string {
  return `curl ${selfSigned ? '--insecure ' : ''}-d '{"text": "Hello, *world*"}' \\\n  ${url}`
}
