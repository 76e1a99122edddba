interface Hosted {
  hosted: boolean
  status: { state: string }
  me: { id: string }
  presence: Record<string, unknown>
}

/** The others who are online on the server that this app hosts. Null while that is not known. */
export function whoIsCutOff<Account extends Hosted>(
  accounts: Account[],
  nameOf: (account: Account, userId: string) => string,
): string[] | null {
  const account = accounts.find(({ hosted, status }) => hosted && status.state === 'online')
  if (!account) return null
  const others = Object.keys(account.presence).filter((id) => id !== account.me.id)
  return others.map((id) => nameOf(account, id))
}
