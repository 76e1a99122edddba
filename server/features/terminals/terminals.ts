import type { Attendant } from '../../attendant'
import type { Services } from '../../services'

type Needs = Pick<Services, 'store' | 'log' | 'limits' | 'allowances' | 'presence'> & {
  data: string
}

export class Terminals implements Attendant {
  constructor(private readonly services: Needs) {}
  socketLeft(): void {}
  reconsider(): void {}
  close(): Promise<void> {
    return Promise.resolve()
  }
}
