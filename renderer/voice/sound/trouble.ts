import { t } from './words'

/** What to tell a person whose microphone or camera did not open. */
export function deviceTrouble(
  device: 'microphone' | 'camera',
  error: unknown,
  web = false,
): string {
  switch ((error as { name?: string } | null)?.name) {
    case 'NotAllowedError':
    case 'SecurityError':
      return t(web ? `${device}_blocked` : `${device}_denied`)
    case 'NotFoundError':
    case 'OverconstrainedError':
      return t(`${device}_missing`)
    default:
      return t(`${device}_busy`)
  }
}
