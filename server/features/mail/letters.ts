import type { Letter } from './smtp'

function codeLetter(subject: string, purpose: string, code: string, lifetimeMs: number): Letter {
  const minutes = Math.ceil(lifetimeMs / 60_000)
  const paragraphs = [
    `Your code is ${code}`,
    `Enter it in Parlor to ${purpose}. It works for ${minutes} min.`,
    'If you did not ask for it, you can ignore this mail.',
  ]
  return { subject, text: `${paragraphs.join('\n\n')}\n` }
}

export function verificationLetter(server: string, code: string, lifetimeMs: number): Letter {
  return codeLetter('Confirm your email address', `join "${server}"`, code, lifetimeMs)
}

export function resetLetter(server: string, code: string, lifetimeMs: number): Letter {
  const purpose = `choose a new password for "${server}"`
  return codeLetter('Reset your password', purpose, code, lifetimeMs)
}

export const testLetter: Letter = {
  subject: 'Parlor can send mail',
  text: 'Your server will use these settings to confirm addresses and reset passwords.\n',
}
