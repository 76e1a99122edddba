import type { Cable } from './cable'
import type { Orders, Setup } from './chatter'
import { Program } from './program'

/** A client's process, as the benchmark sees it. */
export class Person extends Program {
  constructor(
    readonly setup: Setup,
    readonly cable: Cable,
    entrance: string[],
    chatter: string,
  ) {
    super(setup.user.username, entrance, [chatter, JSON.stringify(setup)])
  }

  order<Name extends keyof Orders>(
    name: Name,
    given: Parameters<Orders[Name]>[0],
  ): ReturnType<Orders[Name]> {
    return this.ask(name, given) as ReturnType<Orders[Name]>
  }
}
