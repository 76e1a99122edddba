import { defineStore } from 'pinia'
import { computed, reactive, ref, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Doorway, JoinStep } from '../../client/bridge-join'
import type { Failure } from '../../protocol/errors'
import { returnCodeIn } from '../../protocol/text/outside'
import { handBack } from '../account/returning'
import { useApp } from '../bridge/app'
import { failureOf, send } from '../bridge/commands'
import { closeDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import { attempt } from '../ui/toasts'
import { firstStep, type Step } from './steps'

const BLANK_ACCOUNT = { server_name: '', username: '', email: '', password: '' }

/** The way from a link, or from the Host button, to being signed in. */
export const useJoining = defineStore('joining', () => {
  const app = useApp()
  const navigation = useNavigation()

  const step = ref<Step | null>(null)
  const link = ref('')
  const login = ref('')
  const mailedTo = ref('')
  /** Outlives its form, so that going back from the mailed code mends one field, not all. */
  const newAccount = reactive({ ...BLANK_ACCOUNT })
  const doorway = shallowRef<Doorway | null>(null)
  const hosted = ref(false)
  /** An approach that needs no typing, and can be repeated as it is if it fails. */
  const approach = shallowRef<{ retry: () => void; failure: Failure | null } | null>(null)

  /** The sign-in that is waiting for its second step. */
  const withCode = shallowRef<((code: string) => Promise<JoinStep>) | null>(null)
  const ban = shallowRef<Failure['sanction']>()
  const provider = shallowRef<{ id: string; name: string; from: Step } | null>(null)
  const inBrowser = computed(() => app.view?.system.web ?? false)

  // Answers that come after the person has moved on are dropped.
  let moves = 0

  function go(next: Step | null): void {
    moves++
    closeDialog()
    step.value = next
  }

  function close(): void {
    if (doorway.value) attempt(send('join.close', {}))
    doorway.value = null
    withCode.value = null
    link.value = ''
    Object.assign(newAccount, BLANK_ACCOUNT)
    go(null)
  }

  function enter(accountId: string): void {
    navigation.openServer(accountId)
    close()
  }

  function askForLink(given = ''): void {
    const returnCode = returnCodeIn(given)
    if (returnCode) return handBack(returnCode)
    link.value = given
    // A browser has been to the server already, so there is nobody new to agree to.
    if (!given || !inBrowser.value) return go('link')
    void reach(() => send('join.open', { link: given }))
  }

  function arrive(reached: Doorway): void {
    doorway.value = reached
    newAccount.password = ''
    login.value = reached.known?.passwordless ? '' : (reached.known?.username ?? '')
    hosted.value ||= app.account(reached.known?.account_id)?.hosted ?? false
    go(firstStep(reached))
  }

  async function openLink(): Promise<void> {
    if (navigation.openMessageLink(link.value)) return close()
    const move = moves
    hosted.value = false
    const reached = await send('join.open', { link: link.value })
    if (move === moves) arrive(reached)
  }

  async function reach(contact: () => Promise<Doorway>): Promise<void> {
    go('reaching')
    const move = moves
    const retry = (): void => void reach(contact)
    approach.value = { retry, failure: null }
    try {
      const reached = await contact()
      if (move === moves) arrive(reached)
    } catch (error) {
      if (move === moves) approach.value = { retry, failure: failureOf(error) }
    }
  }

  function host(reset_owner = false): void {
    hosted.value = true
    void reach(async () => {
      await send('hosting.start', {})
      return send('join.hosted', { reset_owner })
    })
  }

  function reopen(account: AccountView): void {
    if (account.me.confined_to) return askForLink()
    if (account.hosted) return host()
    hosted.value = false
    void reach(() => send('join.reopen', { account_id: account.id }))
  }

  function advance(result: JoinStep): void {
    if (result.step === 'done') return enter(result.account_id)
    mailedTo.value = result.email
    go('verify')
  }

  /** Whatever the way in, a second step or a ban may stand in it. */
  async function signIn(way: (code?: string) => Promise<JoinStep>): Promise<void> {
    try {
      advance(await way())
    } catch (error) {
      const { code, sanction } = failureOf(error)
      if (!doorway.value || (code !== 'totp_required' && code !== 'banned')) throw error
      withCode.value = way
      ban.value = sanction
      go(code === 'banned' ? 'banned' : 'code')
    }
  }

  function leaveFor(chosen: { id: string; name: string }): void {
    provider.value = { ...chosen, from: step.value ?? 'login' }
    go('provider')
  }

  /** What a browser shows in place of the choice between hosting and joining. */
  function openOwnServer(): void {
    askForLink(location.origin + location.pathname.replace(/\/[^/]*$/, ''))
  }

  return {
    withCode,
    ban,
    provider,
    inBrowser,
    signIn,
    leaveFor,
    openOwnServer,
    step,
    link,
    login,
    mailedTo,
    newAccount,
    doorway,
    hosted,
    approach,
    go,
    close,
    enter,
    askForLink,
    openLink,
    host,
    reopen,
    advance,
  }
})
