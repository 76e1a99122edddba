import { formatLink, formatWebLink, readFragment } from '../../protocol/links'
import { site } from '../site'
import { keep, recall } from './kept'

/**
 * The invite, reset code or token that the page was opened with. It leaves the address bar and the
 * history at once, and this tab alone keeps it until it is used, so that a reload does not lose it.
 */
export class Address {
  private readonly appLink = document.head.appendChild(document.createElement('link'))
  private fragment = ''

  constructor(arrived: () => void) {
    Object.assign(this.appLink, { id: 'app-link', rel: 'alternate' })
    const kept = recall('sessionStorage', 'ticket')
    if (!this.take()) this.hold(typeof kept === 'string' ? kept : '')
    addEventListener('hashchange', () => this.take() && arrived())
  }

  get hasTicket(): boolean {
    return readFragment(this.fragment).ticket !== null
  }

  get link(): string {
    return formatWebLink({ url: site.url, pin: null, ticket: readFragment(this.fragment).ticket })
  }

  forget(): void {
    this.hold('')
  }

  private take(): boolean {
    const { hash, pathname, search } = location
    if (!hash) return false
    history.replaceState(history.state, '', pathname + search)
    if (!readFragment(hash).ticket) return false
    this.hold(hash)
    return true
  }

  private hold(fragment: string): void {
    this.fragment = fragment
    keep('sessionStorage', 'ticket', fragment || null)
    // The link's pin came from the person who sent it, which is worth more than the server's word.
    const { pin, ticket } = readFragment(fragment)
    this.appLink.href = formatLink({ url: site.url, pin: pin ?? site.pin, ticket })
  }
}
