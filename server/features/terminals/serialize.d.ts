/** The package's own typings would bring the DOM's into the server's. */
declare module '@xterm/addon-serialize/lib/addon-serialize.js' {
  export class SerializeAddon {
    activate(terminal: unknown): void
    dispose(): void
    serialize(options?: { scrollback?: number }): string
  }
}
