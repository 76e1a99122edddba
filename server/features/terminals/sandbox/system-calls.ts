/** Each call's number on x64 and on arm64. */
type Numbers = [x64: number, arm64: number]
type Instruction = [code: number, ifTrue: number, ifFalse: number, value: number]

const ARCHITECTURES: Record<string, { column: 0 | 1; mark: number } | undefined> = {
  x64: { column: 0, mark: 0xc000003e },
  arm64: { column: 1, mark: 0xc00000b7 },
}

/** These seem not to exist, which makes programs fall back on others. */
const ABSENT: Record<string, Numbers> = {
  // Namespaces. The flags of clone3 are out of a filter's sight.
  unshare: [272, 97],
  setns: [308, 268],
  clone3: [435, 435],
  // Memory that no process is charged with.
  memfd_create: [319, 279],
  memfd_secret: [447, 447],
  shmget: [29, 194],
  semget: [64, 190],
  msgget: [68, 186],
  // Leaving the one core.
  sched_setaffinity: [203, 122],
  // Control of the first process, which ties the terminal's life to the server's.
  ptrace: [101, 117],
  process_vm_readv: [310, 270],
  process_vm_writev: [311, 271],
  pidfd_getfd: [438, 438],
  // The server's keyring is inherited, whatever the namespace.
  add_key: [248, 217],
  request_key: [249, 218],
  keyctl: [250, 219],
  // Large parts of the kernel that a shell does not need.
  bpf: [321, 280],
  perf_event_open: [298, 241],
  userfaultfd: [323, 282],
  io_uring_setup: [425, 425],
  syslog: [103, 116],
}

const CLONE: Numbers = [56, 220]
const MMAP: Numbers = [9, 222]
const IOCTL: Numbers = [16, 29]
const SOCKET: Numbers = [41, 198]

const CLONE_NEWUSER = 0x10000000
const MAP_SHARED_ANONYMOUS = 0x21
const TIOCSTI = 0x5412
/** Unix, IPv4, IPv6 and netlink. Some others, such as vsock, know no namespaces. */
const SOCKET_FAMILIES = [1, 2, 10, 16]
const FIRST_X32_CALL = 0x40000000
const [EPERM, ENOSYS] = [1, 38]

const load = (offset: number): Instruction => [0x20, 0, 0, offset]
const loadArgument = (index: number): Instruction => load(16 + 8 * index)
const mask = (bits: number): Instruction => [0x54, 0, 0, bits]
const skipIf = (value: number, count: number): Instruction => [0x15, count, 0, value]
const skipUnless = (value: number, count: number): Instruction => [0x15, 0, count, value]
const skipIfBelow = (value: number, count: number): Instruction => [0x35, 0, count, value]
const fail = (errno: number): Instruction => [0x06, 0, 0, 0x00050000 + errno]
const ALLOW: Instruction = [0x06, 0, 0, 0x7fff0000]

function refuseWhere(argument: number, value: number, bits = value): Instruction[] {
  return [loadArgument(argument), mask(bits), skipUnless(value, 1), fail(EPERM), ALLOW]
}

/** A seccomp program for bubblewrap, or null on a processor whose calls are not listed here. */
export function systemCallFilter(): Buffer | null {
  const architecture = ARCHITECTURES[process.arch]
  if (!architecture) return null
  const on = (call: Numbers, verdict: Instruction[]): Instruction[] => [
    skipUnless(call[architecture.column], verdict.length),
    ...verdict,
  ]
  const program = [
    load(4),
    skipIf(architecture.mark, 1),
    fail(ENOSYS),
    load(0),
    skipIfBelow(FIRST_X32_CALL, 1),
    fail(ENOSYS),
    ...Object.values(ABSENT).flatMap((call) => on(call, [fail(ENOSYS)])),
    ...on(CLONE, refuseWhere(0, CLONE_NEWUSER)),
    // Such pages can be kept while no process maps them.
    ...on(MMAP, refuseWhere(3, MAP_SHARED_ANONYMOUS)),
    ...on(IOCTL, refuseWhere(1, TIOCSTI, 0xffffffff)),
    ...on(SOCKET, [
      loadArgument(0),
      ...SOCKET_FAMILIES.map((family, index) => skipIf(family, SOCKET_FAMILIES.length - index)),
      fail(EPERM),
      ALLOW,
    ]),
    ALLOW,
  ]
  const bytes = Buffer.alloc(8 * program.length)
  for (const [index, [code, ifTrue, ifFalse, value]] of program.entries()) {
    bytes.writeUInt16LE(code, 8 * index)
    bytes.writeUInt8(ifTrue, 8 * index + 2)
    bytes.writeUInt8(ifFalse, 8 * index + 3)
    bytes.writeUInt32LE(value, 8 * index + 4)
  }
  return bytes
}
