const ELF: Record<number, string> = { 0x3e: 'x64', 0xb7: 'arm64' }
const MACH_O: Record<number, string> = { 0x01000007: 'x64', 0x0100000c: 'arm64' }
const PE: Record<number, string> = { 0x8664: 'x64', 0xaa64: 'arm64' }

/** `linux-x64` and the like, from a binary's own header. */
export function systemOf(binary: Buffer): string {
  if (binary.length < 64) return 'unknown'
  if (binary.toString('latin1', 0, 4) === '\x7fELF') {
    const libc = binary.includes('libc.musl-') || binary.includes('libc.so\0') ? '-musl' : ''
    return `linux-${ELF[binary.readUInt16LE(18)] ?? 'other'}${libc}`
  }
  if (binary.readUInt32LE(0) === 0xfeedfacf) {
    return `darwin-${MACH_O[binary.readUInt32LE(4)] ?? 'other'}`
  }
  const header = binary.readUInt32LE(0x3c)
  if (binary.toString('latin1', 0, 2) !== 'MZ' || header + 6 > binary.length) return 'unknown'
  return `win32-${PE[binary.readUInt16LE(header + 4)] ?? 'other'}`
}
