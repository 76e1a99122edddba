/** A working bot for the server at this address. */
export function exampleBot(address: string): string {
  return `import { connect } from 'parlor/client'

const server = '${address}'
const token = process.env.PARLOR_TOKEN
const bot = await connect({ server, token })
const roll = () => 1 + Math.floor(Math.random() * 6)
await bot.command('roll', 'Roll a die', () => {
  return 'It is a ' + roll()
})
await bot.send('general', 'Hello! Try /roll.')`
}

export function examplePost(url: string, selfSigned: boolean): string {
  return `curl ${selfSigned ? '--insecure ' : ''}-d '{"text": "Hello, *world*"}' \\\n  ${url}`
}
