import type { Described, Description } from '../../protocol/reference/description'
import { typeText, type Notation } from '../../protocol/reference/notation'

const comment = (description?: string): string => (description ? `\n/** ${description} */\n` : '')
const TYPESCRIPT: Notation = { integer: 'number', comment }

function members<Entry extends Described>(
  entries: Record<string, Entry>,
  type: (entry: Entry) => string,
): string {
  return Object.entries(entries)
    .map(([name, entry]) => `${comment(entry.description)}'${name}': ${type(entry)}`)
    .join('\n')
}

/** The contract as plain types, so that a program needs no schema library to check against them. */
export function contractDeclarations({ methods, events, $defs }: Description): string {
  const types = Object.entries($defs).map(
    ([name, one]) =>
      `${comment(one.description)}export type ${name} = ${typeText(one, TYPESCRIPT)}`,
  )
  const calls = members(
    methods,
    ({ params, reply }) =>
      `{ params: ${typeText(params, TYPESCRIPT)}, reply: ${typeText(reply, TYPESCRIPT)} }`,
  )
  return `${types.join('\n')}
export interface Methods {${calls}}
export interface Events {${members(events, ({ payload }) => typeText(payload, TYPESCRIPT))}}
export type MethodName = keyof Methods
export type EventName = keyof Events
export type Params<Name extends MethodName> = Methods[Name]['params']
export type Reply<Name extends MethodName> = Methods[Name]['reply']
export type EventPayload<Name extends EventName> = Events[Name]
`
}

/** `face` is the text of `sdk/face.ts`. */
export function clientDeclarations(face: string): string {
  return `${face.replace(/^\/\/.*\n/, '').replace(/'\.\.\/protocol\/[\w-]+'/g, "'./contract.cjs'")}
export type * from './contract.cjs'
export declare const connect: Connect
export declare class ParlorError extends Error {
  private constructor()
  readonly code: string
  readonly failure: Failure
}
`
}
