export const terminalPageMethods = [
  'terminal.settings',
  'terminal.configure',
  'terminal.status',
  'terminal.start',
  'terminal.stop',
  'terminal.write',
  'terminal.resize',
  'terminal.watch',
  'terminal.unwatch',
] as const
