import type { Attendant } from '../../attendant'
import type { Services } from '../../services'

type Needs = Pick<Services, 'store' | 'log' | 'limits' | 'allowances' | 'presence'> & {
  data: string
}

export class Exchange implements Attendant {
  constructor(private readonly services: Needs) {}
  socketLeft(): void {}
  reconsider(): void {}
  close(): Promise<void> {
    return Promise.resolve()
  }
}
