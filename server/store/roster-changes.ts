const HARMLESS = [
  /^(select|begin|commit|rollback|savepoint|release)\b/,
  /^(update|insert into) (?!"?(users|members|or)\b)"?\w+"? /,
  /^update "members" set ("(read_seq|known_count)" = ("known_count" [+-] )?\?(, )?)+ where /,
]

/**
 * Whether a statement may change a user, or who is in a channel under what nickname. Whatever is
 * not known to be harmless may: any deletion can cascade.
 */
export function mayChangeRoster(sql: string): boolean {
  return !HARMLESS.some((pattern) => pattern.test(sql))
}
