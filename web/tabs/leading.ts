import { toFailure, type Failure } from '../../protocol/errors'
import { returnPass } from '../network/passes'
import { scoped } from '../site'
import { openShelf } from '../storage/shelf'
import { t } from '../words'
import { Leader, trouble, type Reign } from './leader'
import { boxes, Mailbox, type FromLeader, type ToLeader } from './letters'

export function explainStorage(error: unknown): Failure {
  const newer = error instanceof DOMException && error.name === 'VersionError'
  const cause = toFailure(error).message
  return { code: 'storage', message: newer ? t('newer_storage') : t('no_storage', { cause }) }
}

/** One term of this tab as the leader. Letters wait, in their order, until the storage is open. */
export class Leading {
  private opening: Promise<Leader> | null = null
  private leader: Leader | null = null

  constructor(
    private readonly reign: Reign,
    private readonly resign: () => void,
  ) {
    const box = new Mailbox<ToLeader>(boxes.leader(reign.term), (letter) => this.hear(letter))
    reign.over.addEventListener('abort', () => box.close())
  }

  /** Whether any tab's call depends on this one. */
  get engaged(): boolean {
    return !this.reign.over.aborted && this.leader?.engaged === true
  }

  private hear(letter: ToLeader): void {
    this.opening ??= this.open()
    this.opening.then(
      (leader) => leader.hear(letter),
      (error: unknown) => {
        this.opening = null
        if (this.reign.over.aborted) return
        const box = new Mailbox<FromLeader>(boxes.tab(this.reign.term, letter.tab))
        box.post({ kind: 'failed', failure: explainStorage(error) })
        box.close()
      },
    )
  }

  private async open(): Promise<Leader> {
    const { term, tab } = this.reign
    const lease = { holder: `${tab}/${term}`, lost: this.resign }
    const shelf = await openShelf(scoped('accounts'), lease, { signedOut: returnPass, trouble })
    const leader = new Leader(this.reign, shelf)
    await leader.start()
    return (this.leader = leader)
  }
}
