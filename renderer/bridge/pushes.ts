import type { AppView, Push } from '../../client/bridge'

export function applyPush(view: AppView, push: Push): AppView {
  const { accounts } = view
  switch (push.type) {
    case 'app':
      return { ...view, ...push.patch }
    case 'account': {
      const { account } = push
      return {
        ...view,
        accounts: accounts.some(({ id }) => id === account.id)
          ? accounts.map((one) => (one.id === account.id ? account : one))
          : [...accounts, account],
      }
    }
    case 'account_removed':
      return { ...view, accounts: accounts.filter(({ id }) => id !== push.account_id) }
    case 'account_update':
      return {
        ...view,
        accounts: accounts.map((one) =>
          one.id === push.account_id ? { ...one, ...push.patch } : one,
        ),
      }
    case 'call_signal':
    case 'voice_signal':
    case 'network_changed':
    case 'push_to_talk':
    case 'passing':
    case 'intent':
      return view
  }
}
