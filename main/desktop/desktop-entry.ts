import { LINK_SCHEME } from '../../protocol/links'

/** Tells an entry that the app may rewrite from one that the user made. */
export const SELF_WRITTEN = 'X-Parlor-Self-Written=true'

/** One argument of an `Exec` line: quoted for the launcher, then escaped as a string value. */
function quote(argument: string): string {
  return `"${argument.replace(/["`$\\]/g, '\\$&')}"`
    .replaceAll('\\', '\\\\')
    .replaceAll('%', '%%')
    .replaceAll('\n', '\\n')
}

/** A freedesktop.org autostart file that runs `command`. */
export function autostartEntry(command: string[]): string {
  return [
    '[Desktop Entry]',
    'Type=Application',
    'Name=Parlor',
    'Icon=parlor-desktop',
    `Exec=${command.map(quote).join(' ')}`,
    'Terminal=false',
    '',
  ].join('\n')
}

/** A launcher entry that also takes invite links. */
export function launcherEntry(program: string): string {
  // xdg-open, where it finds no desktop to ask, takes quotes for part of the name.
  const command = /^[\w/.-]+$/.test(program) ? program : quote(program)
  return [
    '[Desktop Entry]',
    'Type=Application',
    'Name=Parlor',
    'Icon=parlor-desktop',
    `Exec=${command} %U`,
    'Terminal=false',
    'Categories=Network;Chat;InstantMessaging;',
    'StartupWMClass=parlor',
    `MimeType=x-scheme-handler/${LINK_SCHEME};`,
    SELF_WRITTEN,
    '',
  ].join('\n')
}
