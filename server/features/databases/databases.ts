import type { Services } from '../../services'

type Needs = Pick<Services, 'store' | 'log' | 'limits' | 'allowances' | 'presence'> & {
  data: string
}

export class Databases {
  constructor(private readonly services: Needs) {}
  close(): Promise<void> {
    return Promise.resolve()
  }
}
