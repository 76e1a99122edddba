/** Some yield a new secret for a person to copy. None yields the token of this device. */
export const botPageMethods = [
  'bot.create',
  'bot.list',
  'bot.delete',
  'token.create',
  'token.list',
  'token.revoke',
  'webhook.create',
  'webhook.list',
  'webhook.renew',
  'webhook.revoke',
  'command.list',
  'command.invoke',
] as const
